#pragma once

#include <future>
#include <map>

#include "input/driven_simulation.hpp"
#include "session/run_options.hpp"

namespace prehend {

/// The scenes that a live session can switch among: the built-in ones, and the one that the user
/// opened. One that is left stays as it was.
class SceneList {
 public:
  explicit SceneList(const RunOptions& options);

  void choose(std::size_t number) { chosen_ = number; }
  void show_avatar(bool is_shown) { avatar_wish_ = is_shown; }
  /// Call it every frame. It never waits: scenes and the avatar are built on another thread. Gives
  /// a change that is wished for and ready, which the caller must make. Throws `InputError`.
  std::optional<Change> next_change(const DrivenSimulation& run);
  /// The name of what is being built, if anything is.
  [[nodiscard]] std::optional<std::string> awaited() const;

  [[nodiscard]] std::span<const std::string> names() const { return names_; }
  [[nodiscard]] std::size_t current() const { return current_; }

 private:
  std::optional<Change> avatar_change(const DrivenSimulation& run);
  std::optional<Change> scene_change(const DrivenSimulation& run);

  std::vector<std::string> names_;
  std::size_t first_;
  std::size_t current_ = first_;
  bool wants_avatar_;
  /// Those that have been built, and not yet gone to.
  std::map<std::size_t, SavedState> loaded_;
  std::size_t chosen_ = current_;
  std::future<std::pair<std::size_t, SavedState>> next_scene_;
  std::optional<bool> avatar_wish_;
  /// The built-in one, once it has been built.
  std::shared_ptr<const AvatarModel> avatar_;
  std::future<std::shared_ptr<const AvatarModel>> next_avatar_;
};

}  // namespace prehend
