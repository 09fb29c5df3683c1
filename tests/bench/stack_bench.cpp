#include <benchmark/benchmark.h>

#include <chrono>
#include <numeric>

#include "scene/shapes.hpp"
#include "support/files.hpp"
#include "support/heaps.hpp"
#include "support/hollow_shapes.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// Six of a thing, each turned on the last, are dropped into a stack. Only the steps before it
/// sleeps are counted.
void stack_of_six(benchmark::State& state, const std::function<SceneObject()>& make, double pitch) {
  if (!std::filesystem::exists(data_path("objects"))) {
    state.SkipWithError("the scans are missing");
    return;
  }
  Scene scene{.objects = std::vector(6, make())};
  for (std::size_t i = 0; i < 6; ++i) {
    const auto place = static_cast<double>(i);
    scene.objects[i].pose =
        Pose{unit_y * place * pitch, glm::angleAxis(0.9 * place, unit_y)} * scene.objects[i].pose;
  }
  scene.objects.push_back(table());
  std::vector<double> steps;
  for ([[maybe_unused]] auto round : state) {
    Simulation simulation{scene, {.threads = 1}};
    while (steps.size() < 450 && !is_asleep(simulation)) {
      const auto start = std::chrono::steady_clock::now();
      simulation.step();
      steps.push_back(
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    state.counters["top_mm"] =
        1e3 * (simulation.object_pose(5).position.y - simulation.object_pose(0).position.y);
  }
  const double awake = static_cast<double>(steps.size()) * Simulation::step_time;
  state.counters["awake_s"] = awake;
  state.counters["real_time_share"] = std::accumulate(steps.begin(), steps.end(), 0.0) / awake;
}

#define PREHEND_STACK(name, thing, pitch)              \
  BENCHMARK_CAPTURE(                                   \
      stack_of_six, name, [] { return thing; }, pitch) \
      ->Iterations(1)                                  \
      ->Unit(benchmark::kMillisecond)

PREHEND_STACK(plates, mesh_object(plate_shape(120.0, 3.0, 48), Motion::simulated), 0.005);
PREHEND_STACK(cups, mesh_object(cup_shape(40.0, 90.0, 1.5, 32), Motion::simulated), 0.025);
PREHEND_STACK(scanned_bowls, scan("bowl", Vec3{0.0}), 0.025);
PREHEND_STACK(scanned_plates, scan("plate", Vec3{0.0}), 0.022);
PREHEND_STACK(scanned_cans, scan("tuna_fish_can", Vec3{0.0}), 0.035);

}  // namespace
}  // namespace prehend
