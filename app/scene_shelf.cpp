#include "scene_shelf.hpp"

#include <utility>

#include "console.hpp"
#include "io/table_scene.hpp"

namespace prehend {

SceneShelf::SceneShelf(const RunOptions& options)
    : names_{demo_names.begin(), demo_names.end()},
      current_{options.scene.empty() ? options.demo.value_or(0) : demo_names.size()},
      wants_avatar_{options.has_avatar || options.avatar_model} {
  if (!options.scene.empty()) {
    names_.push_back(options.scene.front().filename().string());
  }
}

void SceneShelf::switch_to(std::size_t number, Session& session,
                           const SimulationSettings& settings) {
  if (number == current_) {
    return;
  }
  if (!left_.contains(number)) {
    const Scene& present = session.simulation().scene();
    Scene scene = demo_scene(number, console_listener());
    scene.hand_model = present.hand_model;
    scene.avatar = wants_avatar_ && present.avatar ? present.avatar : scene.avatar;
    left_.try_emplace(number, std::move(scene));
  }
  Simulation next = std::move(left_.extract(number).mapped());
  next.set_settings(settings);
  left_.emplace(std::exchange(current_, number), session.exchange(std::move(next)));
}

}  // namespace prehend
