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
  std::string xdotool(Words arguments) const;

  /// The number of the program's window, once it is shown.
  [[nodiscard]] std::string window() const;

  /// What that window shows now.
  [[nodiscard]] Image picture() const;

  /// Drops a file on the program's window as a file manager does, by the XDND protocol.
  void drop(const std::filesystem::path& file) const;

 private:
  Process server_;
  std::string name_;
};

}  // namespace prehend
