#pragma once

#include "hand/kinematics.hpp"
#include "prehend/planner.hpp"

namespace prehend {

class HandleLoop;

/// What one hand does: it comes in open, and closes.
struct HandMove {
  Side side = Side::right;
  Pose wrist;
  /// From where it starts to `wrist`.
  Vec3 approach{0.0};
  JointAngles open{};
  JointAngles closed{};
  /// How much farther the wrist is sent as it closes.
  Vec3 press{0.0};
};

/// A way to do a task, which has yet to be rehearsed.
struct Candidate {
  Action action = Action::power;
  Part::Kind part = Part::Kind::side;
  int fingers = 5;
  std::vector<HandMove> hands;
  /// Lower is likelier to work.
  double doubt = 0.0;
  /// If fingers are to pass through one.
  const HandleLoop* loop = nullptr;
};

}  // namespace prehend
