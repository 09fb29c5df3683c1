#include "session/scene_list.hpp"

#include <utility>

#include "io/table_scene.hpp"
#include "session/console.hpp"

namespace prehend {
namespace {

template <typename Value>
bool is_ready(const std::future<Value>& job) {
  return job.valid() && job.wait_for(std::chrono::seconds{0}) == std::future_status::ready;
}

}  // namespace

SceneList::SceneList(const RunOptions& options)
    : names_{demo_names.begin(), demo_names.end()},
      first_{options.scene.empty() ? options.demo.value_or(0) : demo_names.size()},
      wants_avatar_{options.has_avatar || options.avatar_model} {
  if (!options.scene.empty()) {
    names_.push_back(options.scene.front().filename().string());
  }
}

std::optional<Change> SceneList::avatar_change(const DrivenSimulation& run) {
  if (is_ready(next_avatar_)) {
    // One that fails is not tried again.
    const std::optional<bool> wish = std::exchange(avatar_wish_, std::nullopt);
    avatar_ = next_avatar_.get();
    avatar_wish_ = wish;
  }
  if (!avatar_wish_) {
    return std::nullopt;
  }
  if (!*avatar_wish_ || avatar_ || run.simulation().scene().avatar ||
      run.applier().has_hidden_avatar()) {
    return AvatarChange{*std::exchange(avatar_wish_, std::nullopt), avatar_};
  }
  if (!next_avatar_.valid()) {
    next_avatar_ = std::async(std::launch::async, [] { return load_avatar(); });
  }
  return std::nullopt;
}

std::optional<Change> SceneList::scene_change(const DrivenSimulation& run) {
  if (is_ready(next_scene_)) {
    // One that fails is not tried again.
    const std::size_t chosen = std::exchange(chosen_, current_);
    loaded_.insert(next_scene_.get());
    chosen_ = chosen;
  }
  if (chosen_ == current_) {
    return std::nullopt;
  }
  SceneChange change{chosen_ == first_ ? std::nullopt : std::optional{chosen_}, wants_avatar_};
  if (auto loaded = loaded_.extract(chosen_)) {
    change.loaded = std::move(loaded.mapped());
  }
  if (change.loaded || run.applier().has_left(change.demo)) {
    current_ = chosen_;
    return change;
  }
  if (!next_scene_.valid()) {
    next_scene_ = std::async(
        std::launch::async, [demo = chosen_, hand_model = run.simulation().scene().hand_model] {
          return std::pair{demo, load_demo(demo, hand_model, console_listener())};
        });
  }
  return std::nullopt;
}

std::optional<Change> SceneList::next_change(const DrivenSimulation& run) {
  const std::optional<Change> change = avatar_change(run);
  return change ? change : scene_change(run);
}

std::optional<std::string> SceneList::awaited() const {
  if (chosen_ != current_) {
    return names_[chosen_];
  }
  return next_avatar_.valid() ? std::optional<std::string>{"body"} : std::nullopt;
}

}  // namespace prehend
