#pragma once

#include "planner/candidate.hpp"
#include "planner/course.hpp"

namespace prehend {

/// How a candidate fared in simulation.
struct Rehearsed {
  /// Empty if it did the task.
  std::string failure;
  /// Radians by which the target turned in the hand.
  double turned = 0.0;
  double quality = 0.0;
  std::vector<Plan::Step> motion;
  /// Metres, by which the most disturbed of the other things moved.
  double stirred = 0.0;
  int hooked = 0;
};

/// What every rehearsal of one task begins from.
struct Setting {
  /// After the steps in which things settle.
  const Target& target;
  std::size_t settling_steps;
  /// In a heap: other things may shift a little, but none may come along.
  bool may_stir = false;
};

/// Takes hold, lifts by 0.2 m, tips by `tilt` and back, and holds still for a second.
Rehearsed rehearse_lift(const Setting& setting, const Candidate& candidate, double tilt);

/// Moves the target along the course, lets go and draws back. With no course it only touches.
Rehearsed rehearse_move(const Setting& setting, const Candidate& candidate,
                        const std::optional<Course>& course);

}  // namespace prehend
