#include <benchmark/benchmark.h>

#include "bench/race.hpp"
#include "hand/side.hpp"
#include "support/files.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// The two-handed step, with and without a body that stands at the table's edge. With an argument
/// of 0 the cans are plain cylinders, which makes the step itself far cheaper.
void avatar_at_a_table(benchmark::State& state) {
  const bool has_scans = state.range(0) == 1;
  if (has_scans && !std::filesystem::exists(data_path("objects"))) {
    state.SkipWithError("the scans are missing");
    return;
  }
  Scene scene{.objects = {table(), table()}};
  scene.objects[0].shape = Box{{1.4, 0.04, 0.7}};
  scene.objects[0].pose.position.z = -0.25;
  scene.objects[1].pose.position.y -= 0.95;
  for (const Side side : both_sides) {
    const Vec3 place = beside_palm(side, 0.034) + for_side(side, 0.2 * unit_x);
    scene.objects.push_back(has_scans ? scan("tomato_soup_can", place)
                                      : thing(Cylinder{0.034, 0.1}, place + 0.05 * unit_y, 0.35));
  }
  std::array<Simulation, 2> simulations{
      Simulation{scene}, Simulation{{.objects = scene.objects, .avatar = load_avatar()}}};
  std::array<double, 2> times{};
  const auto step = [&](std::size_t which) {
    simulations[which].set_head({{0.03 * std::sin(times[which]), 0.65, 0.28}});
    wave_both_cans(simulations[which], times[which] += Simulation::step_time);
    simulations[which].step();
  };
  while (times[0] < 5.0) {
    step(0);
    step(1);
  }
  race(state,
       {{"hands", on_the_clock([&] { step(0); })}, {"avatar", on_the_clock([&] { step(1); })}},
       1e-6);
  state.counters["ratio"] = state.counters["avatar"] / state.counters["hands"];
  if (simulations[1].hand(Side::left)->holding.empty() ||
      simulations[1].hand(Side::right)->holding.empty()) {
    state.SkipWithError("a can was dropped");
  }
}

BENCHMARK(avatar_at_a_table)->Arg(0)->Arg(1)->Iterations(3000)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace prehend
