#include <benchmark/benchmark.h>

#include <prehend/planner.hpp>

#include "bench/race.hpp"
#include "support/files.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// Each scan is planned for once. `share` is the time to plan over the time that the motion lasts.
void plan_the_scans(benchmark::State& state) {
  if (!std::filesystem::exists(data_path("objects"))) {
    state.SkipWithError("the scans are missing");
    return;
  }
  std::vector<double> seconds;
  std::vector<double> shares;
  for ([[maybe_unused]] auto round : state) {
    for (const std::string& name : scan_names()) {
      const Scene scene{.objects = {table(), scan(name, Vec3{0.0})}};
      std::size_t steps = 0;
      seconds.push_back(on_the_clock([&] { steps = plan_task(scene, 1, "move").motion.size(); })());
      shares.push_back(seconds.back() / (static_cast<double>(steps) * Simulation::step_time));
    }
  }
  for (const auto& [name, values] : {std::pair{"seconds", &seconds}, {"share", &shares}}) {
    std::sort(values->begin(), values->end());
    state.counters[std::string{name} + "/median"] = (*values)[values->size() / 2];
    state.counters[std::string{name} + "/worst"] = values->back();
  }
}

BENCHMARK(plan_the_scans)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace prehend
