#pragma once

#include <map>

#include "commands.hpp"
#include "session.hpp"

namespace prehend {

/// The scenes that a live session can switch among: the built-in ones, and the one that the user
/// opened. One that is left stays as it was.
class SceneShelf {
 public:
  explicit SceneShelf(const RunOptions& options);

  /// Throws `InputError`.
  void switch_to(std::size_t number, Session& session, const SimulationSettings& settings);

  [[nodiscard]] std::span<const std::string> names() const { return names_; }
  [[nodiscard]] std::size_t current() const { return current_; }

 private:
  std::vector<std::string> names_;
  std::size_t current_;
  bool wants_avatar_;
  std::map<std::size_t, Simulation> left_;
};

}  // namespace prehend
