#pragma once

#include "planner/candidate.hpp"
#include "planner/course.hpp"

namespace prehend {

/// Still enough to plan for, which a body is long before it sleeps.
inline bool is_still(const Body& body) {
  return body.reach() < 2.0 * millimetre * substep_time;
}

/// How a candidate fared in simulation.
struct Rehearsed {
  /// Empty if it did the task.
  std::string failure;
  /// Radians by which the target turned in the hand.
  double turned = 0.0;
  double quality = 0.0;
  std::vector<Plan::Step> motion{};
};

/// What every rehearsal of one task begins from.
struct Setting {
  const Scene& scene;
  const SimulationSettings& settings;
  /// After the steps in which things settle.
  const Target& target;
  std::size_t settling_steps;
};

/// Takes hold, lifts by 0.2 m, tips by `tilt` and back, and holds still for a second.
Rehearsed rehearse_lift(const Setting& setting, const Candidate& candidate, double tilt);

/// Moves the target along the course, lets go and draws back. With no course it only touches.
Rehearsed rehearse_move(const Setting& setting, const Candidate& candidate,
                        const std::optional<Course>& course);

}  // namespace prehend
