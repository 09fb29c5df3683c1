#include <benchmark/benchmark.h>

#include <chrono>

#include "support/files.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// Each hand holds a scanned can and waves it, while the other scans lie about the table.
void two_hands_among_scans(benchmark::State& state) {
  if (!std::filesystem::exists(data_path("objects"))) {
    state.SkipWithError("the scans are missing");
    return;
  }
  Simulation simulation{crowded_table(static_cast<std::size_t>(state.range(0)))};
  double time = 0.0;
  const auto step = [&] {
    wave_both_cans(simulation, time += Simulation::step_time);
    simulation.step();
  };
  while (time < 10.0) {
    step();
  }
  std::vector<double> microseconds;
  for ([[maybe_unused]] auto round : state) {
    const auto start = std::chrono::steady_clock::now();
    step();
    const std::chrono::duration<double, std::micro> spent =
        std::chrono::steady_clock::now() - start;
    microseconds.push_back(spent.count());
  }
  std::sort(microseconds.begin(), microseconds.end());
  state.counters["p99/median"] =
      microseconds[microseconds.size() * 99 / 100] / microseconds[microseconds.size() / 2];
  if (simulation.hand(Side::left)->holding.empty() ||
      simulation.hand(Side::right)->holding.empty()) {
    state.SkipWithError("a can was dropped");
  }
}
BENCHMARK(two_hands_among_scans)
    ->Arg(2)
    ->Arg(20)
    ->Arg(200)
    ->Iterations(3000)
    ->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace prehend
