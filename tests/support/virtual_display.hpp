#pragma once

#include "support/process.hpp"

namespace prehend {

/// An X server of the test's own.
class VirtualDisplay {
 public:
  VirtualDisplay();

  /// "DISPLAY=:N".
  [[nodiscard]] std::string variable() const { return "DISPLAY=" + name_; }

  /// Runs xdotool, and returns what it printed.
  std::string xdotool(Words arguments);

  /// The number of the program's window, once it is shown.
  std::string window();

  /// Drops a file on the program's window as a file manager does, by the XDND protocol.
  void drop(const std::filesystem::path& file);

 private:
  Process server_;
  std::string name_;
};

}  // namespace prehend
