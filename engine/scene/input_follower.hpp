#pragma once

#include "hand/kinematics.hpp"

namespace prehend {

/// Turns one hand's input, in whatever form, into the pose that the displayed hand is drawn to.
class InputFollower {
 public:
  void set_input(const HandInput& input) { input_ = input; }

  /// The pose in which a hand that was not shown appears.
  HandPose start();
  /// The pose for the end of the next step.
  HandPose step();

 private:
  HandInput input_;
  Curls curls_{};
};

}  // namespace prehend
