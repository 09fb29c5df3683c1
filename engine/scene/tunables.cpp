#include "scene/tunables.hpp"

namespace prehend {

std::array<Tunable, 11> tunables_of(SimulationSettings& settings) {
  CouplingSettings& coupling = settings.coupling;
  GripSettings& grip = settings.grip;
  GraspThresholds& thresholds = settings.thresholds;
  return {{
      {"grip", "strength", "Finger strength", "x", 0.02, 10, &grip.strength},
      {"grip", "pad_stiffness", "Pad stiffness", "N/m", 2e3, 2e5, &grip.pad_stiffness},
      {"grip", "help", "Finger help", "cm", 0, 1, &grip.help},
      {"coupling", "stiffness", "Spring", "N/m", 100, 5e4, &coupling.stiffness},
      {"coupling", "damping", "Damper", "N s/m", 5, 1000, &coupling.damping},
      {"coupling", "strength", "Arm strength", "N", 5, 1000, &coupling.strength},
      {"coupling", "wrist_strength", "Wrist strength", "N m", 0.2, 50, &coupling.wrist_strength},
      {"thresholds", "least_force", "Least force", "N", 0, 10, &thresholds.least_force},
      {"thresholds", "begin_after", "Begins after", "s", 0, 1, &thresholds.begin_after},
      {"thresholds", "end_after", "Ends after", "s", 0, 1, &thresholds.end_after},
      {"thresholds", "steadiness", "Steady within", "degrees", 1, 90, &thresholds.steadiness},
  }};
}

}  // namespace prehend
