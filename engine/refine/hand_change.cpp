#include "refine/hand_change.hpp"

#include "generic/overloaded.hpp"
#include "hand/postures.hpp"
#include "tracking/tracked_joints.hpp"

namespace prehend {
namespace {

/// Turns the joints beyond a bone's root by the angles of that root.
void bend_at(Bone bone, const Skeleton& skeleton, const JointAngles& bends, JointInput& hand) {
  const Digit digit = digit_of(bone);
  const std::size_t first = first_angle_of[digit];
  const std::size_t inner = bone == metacarpal_of(digit) ? 0 : angles_moving(bone - 1);
  Quat rotation = Pose{}.rotation;
  for (std::size_t angle = first + inner; angle < first + angles_moving(bone); ++angle) {
    rotation = rotation * glm::angleAxis(bends[angle], skeleton.hinges[angle].axis);
  }
  const std::optional<TrackedJoint>& root = hand.joints[joint_of(bone)];
  const Vec3 origin = root ? root->position : skeleton.bones[bone].position;
  for (std::size_t i = joint_of(bone); i <= tip_joint_of(digit); ++i) {
    if (std::optional<TrackedJoint>& joint = hand.joints[i]) {
      joint->position = origin + rotation * (joint->position - origin);
      if (joint->rotation) {
        joint->rotation = rotation * *joint->rotation;
      }
    }
  }
}

// From the tips inward, so that each axis is still where the fit found it.
HandInput bent(JointInput hand, const CapturedHand& fitted, const JointAngles& bends) {
  const Skeleton skeleton = forward_kinematics(fitted.anatomy, fitted.pose);
  for (Bone bone = bone_count - 1; bone > wrist_bone; --bone) {
    bend_at(bone, skeleton, bends, hand);
  }
  return {hand};
}

HandInput bent(AngleInput hand, const CapturedHand& /*fitted*/, const JointAngles& bends) {
  for (std::size_t i = 0; i < angle_count; ++i) {
    hand.angles[i] = std::clamp(hand.angles[i] + bends[i] / degree, -360.0, 360.0);
  }
  return {hand};
}

/// By as much of the bends as a curl can make.
HandInput bent(CurlInput hand, const CapturedHand& /*fitted*/, const JointAngles& bends) {
  const JointAngles open = curl_posture({widest_thumb_curl, 0.0, 0.0, 0.0, 0.0});
  const JointAngles closed = curl_posture({1.0, 1.0, 1.0, 1.0, 1.0});
  for (const Digit digit : all_digits) {
    double along = 0.0;
    double whole = 0.0;
    for (std::size_t i = first_angle_of[digit]; i < first_angle_of[digit] + angle_count_of[digit];
         ++i) {
      along += bends[i] * (closed[i] - open[i]);
      whole += square(closed[i] - open[i]);
    }
    hand.curls[digit] = std::clamp(hand.curls[digit] + along / whole, 0.0, 1.0);
  }
  return {hand};
}

using Fingertips = std::array<std::optional<Vec3>, 5>;

Fingertips fingertips_of(const HandInput& input, const Anatomy& anatomy) {
  Fingertips tips;
  const auto of_pose = [&](const HandPose& pose) {
    const Skeleton skeleton = forward_kinematics(anatomy, pose);
    for (const Digit digit : all_digits) {
      tips[digit] = fingertip(anatomy, skeleton, digit);
    }
  };
  const auto of_joints = [&](const JointInput& hand) {
    for (const Digit digit : all_digits) {
      if (const std::optional<TrackedJoint>& tip = hand.joints[tip_joint_of(digit)]) {
        tips[digit] = tip->position;
      }
    }
  };
  std::visit(Overloaded{of_joints, [&](const AngleInput& hand) { of_pose(pose_of(hand)); },
                        [&](const CurlInput& hand) {
                          of_pose({hand.wrist, curl_posture(hand.curls)});
                        }},
             input.form);
  return tips;
}

}  // namespace

HandInput changed(const HandInput& input, const CapturedHand& fitted, const HandChange& change) {
  const HandInput posed =
      change.bends == JointAngles{}
          ? input
          : std::visit([&](const auto& form) { return bent(form, fitted, change.bends); },
                       input.form);
  return change.motion == Pose{} ? posed : moved(change.motion, posed);
}

std::vector<double> fingertip_moves(const HandInput& before, const HandInput& after,
                                    const Anatomy& anatomy) {
  const Fingertips from = fingertips_of(before, anatomy);
  const Fingertips to = fingertips_of(after, anatomy);
  std::vector<double> moves;
  for (const Digit digit : all_digits) {
    if (from[digit] && to[digit]) {
      moves.push_back(glm::distance(*from[digit], *to[digit]));
    }
  }
  return moves;
}

}  // namespace prehend
