#include <benchmark/benchmark.h>

#include "support/scenes.hpp"

namespace prehend {
namespace {

/// One hand holds a can, and waves it about.
void step_while_grasping(benchmark::State& state) {
  const Vec3 place = beside_palm(Side::right, 0.033) + unit_y * 0.06;
  Simulation simulation{{.objects = {table(), thing(Cylinder{0.033, 0.12}, place, 0.35)}}};
  grasp_and_lift(simulation, Side::right);
  double time = 0.0;
  for ([[maybe_unused]] auto round : state) {
    time += Simulation::step_time;
    const Vec3 wrist{0.05 - 0.05 * std::cos(6.0 * time), 0.26, 0.0};
    simulation.set_hand(Side::right, curled(upright_wrist(Side::right, wrist), 1.0));
    simulation.step();
  }
  if (simulation.hand(Side::right).value().holding.empty()) {
    state.SkipWithError("the can was dropped");
  }
}
BENCHMARK(step_while_grasping)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace prehend
