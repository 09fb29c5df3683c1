#pragma once

#include "hand/postures.hpp"

namespace prehend {

/// What a perfect tracker would give, positions only, for a hand of that size and pose.
inline JointInput tracked(Side side, const Pose& wrist, double curl, const HandSize& size = {}) {
  const Anatomy anatomy = make_anatomy(side, size);
  const HandPose pose{wrist, curl_posture({curl, curl, curl, curl, curl})};
  const auto joints = openxr_joints(anatomy, forward_kinematics(anatomy, pose));
  JointInput input;
  for (std::size_t i = 0; i < hand_joint_count; ++i) {
    input.joints[i] = TrackedJoint{joints[i].position};
  }
  return input;
}

}  // namespace prehend
