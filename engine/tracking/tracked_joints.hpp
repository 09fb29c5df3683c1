#pragma once

#include <bitset>
#include <optional>

#include "hand/kinematics.hpp"

namespace prehend {

/// The positions of those of OpenXR's joints that are tracked.
struct TrackedJoints {
  std::array<Vec3, hand_joint_count> at{};
  std::bitset<hand_joint_count> known;

  [[nodiscard]] std::optional<double> distance(std::size_t a, std::size_t b) const {
    return known[a] && known[b] ? std::optional{glm::distance(at[a], at[b])} : std::nullopt;
  }
};

constexpr std::size_t knuckle_joint_of(Digit digit) {
  return joint_of(proximal_of(digit));
}

/// None if the joints cannot be a hand's: if too few are known to place its palm, or they are
/// collapsed to a point, as a lost hand's often are. A wrist far from its knuckles is left out.
std::optional<TrackedJoints> plausible_joints(const JointInput& input);

/// How far the worst joint of `next` is from where it would be had it gone on from `before` through
/// `last` for `ratio` times as long again, less an allowance for the speed that it had.
double surprise(const TrackedJoints& before, const TrackedJoints& last, const TrackedJoints& next,
                double ratio);

/// Metres. In 1/90 s a greater surprise would take over 30 g.
inline constexpr double greatest_surprise = 0.04;

/// Whether no hand could have moved so. The intervals are the seconds between the three.
bool is_jump(const TrackedJoints& before, const TrackedJoints& last, const TrackedJoints& next,
             double last_interval, double interval);

HandInput moved(const Pose& motion, HandInput input);

}  // namespace prehend
