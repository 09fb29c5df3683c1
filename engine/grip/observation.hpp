#pragma once

#include <optional>
#include <vector>

#include "hand/kinematics.hpp"

// All that the grip knows of the world. Any engine can fill it in.

namespace prehend {

inline constexpr double earth_gravity = 9.81;
inline constexpr double sighting_height = 0.12;

/// Where one bone's flesh touches a loose object, or comes nearest to it.
struct ContactSample {
  Bone bone = wrist_bone;
  /// On the flesh.
  Vec3 point{0.0};
  /// Into the object.
  Vec3 normal{unit_y};
  double gap = 0.0;
  double friction = 0.0;
  /// N, on the object.
  Vec3 force{0.0};
  /// m/s, as `slip_at` gives it.
  double slip = 0.0;

  [[nodiscard]] double pressure() const { return glm::dot(force, normal); }
};

/// A loose object within the hand's reach.
struct SensedObject {
  /// The engine's own, and the same from frame to frame.
  std::size_t number = 0;
  /// kg, that would hang from the hand. Nothing, for a door or a lever.
  double mass = 0.0;
  Vec3 centre{0.0};
  /// Whether something else holds it up: a table, or the other hand.
  bool is_supported = false;
  std::vector<ContactSample> samples;
  Quat rotation{1.0, 0.0, 0.0, 0.0};
  /// Its lowest point, and the metres from there to what lies under it, up to `sighting_height`.
  /// They are known only of what the hand grasps.
  Vec3 foot{0.0};
  double height = infinity;
  /// Whether it is only the other hand that holds it up.
  bool is_shared = false;
  /// N, that its use may put on it, however light it is.
  double working_load = 0.0;
  /// Along `Observation::up`, the level of the underside of a thin thing that lies flat.
  std::optional<double> bed;

  /// N, on Earth. A door or a lever is taken for a kilogram.
  [[nodiscard]] double weight() const { return earth_gravity * (mass > 0.0 ? mass : 1.0); }
};

struct Observation {
  /// s, from one frame to the next.
  double interval = 0.0;
  Vec3 gravity{0.0};
  /// The displayed hand, now.
  HandPose pose;
  Skeleton skeleton;
  /// The tracked hand, now and at the end of the frame.
  HandPose tracked_from;
  HandPose tracked_to;

  std::vector<SensedObject> objects;
  /// The digits that press on something fixed.
  std::array<bool, 5> leans{};
  /// Whether anything, loose or fixed, may be met within the frame.
  bool is_near_things = false;

  [[nodiscard]] Vec3 up() const { return direction_or(-gravity, unit_y); }
};

/// How far a sample moves when the joints turn a little: J Δq.
inline Vec3 motion_of(const ContactSample& sample, const Skeleton& skeleton,
                      const JointAngles& turns) {
  Vec3 motion{0.0};
  const std::size_t first = first_angle_of[digit_of(sample.bone)];
  for (std::size_t i = first; i < first + angles_moving(sample.bone); ++i) {
    const Hinge& hinge = skeleton.hinges[i];
    motion += turns[i] * glm::cross(hinge.axis, sample.point - hinge.origin);
  }
  return motion;
}

/// Adds the torques with which the joints give a force at a sample: Jᵀ f.
inline void add_torques(const ContactSample& sample, const Skeleton& skeleton, const Vec3& force,
                        JointAngles& torques) {
  const std::size_t first = first_angle_of[digit_of(sample.bone)];
  for (std::size_t i = first; i < first + angles_moving(sample.bone); ++i) {
    const Hinge& hinge = skeleton.hinges[i];
    torques[i] += glm::dot(force, glm::cross(hinge.axis, sample.point - hinge.origin));
  }
}

inline JointAngles turns_between(const JointAngles& from, JointAngles to) {
  for (std::size_t i = 0; i < angle_count; ++i) {
    to[i] -= from[i];
  }
  return to;
}

/// What would be left of a sample's gap if the joints turned so. Negative inside the object.
inline double gap_after(const ContactSample& sample, const Skeleton& skeleton,
                        const JointAngles& turns) {
  return sample.gap - glm::dot(sample.normal, motion_of(sample, skeleton, turns));
}

/// The least, over each digit's phalanges, of some measure of a sample's gap.
template <typename GapOf>
std::array<double, 5> least_gaps(const SensedObject& object, const GapOf& gap_of) {
  std::array<double, 5> gaps{infinity, infinity, infinity, infinity, infinity};
  for (const ContactSample& sample : object.samples) {
    if (is_phalanx(sample.bone)) {
      gaps[digit_of(sample.bone)] = std::min(gaps[digit_of(sample.bone)], gap_of(sample));
    }
  }
  return gaps;
}

/// Those that the digits would have in their tracked pose.
inline std::array<double, 5> tracked_gaps(const Observation& observed, const SensedObject& object) {
  const JointAngles turns = turns_between(observed.pose.angles, observed.tracked_to.angles);
  return least_gaps(object, [&](const ContactSample& sample) {
    return gap_after(sample, observed.skeleton, turns);
  });
}

/// How far the tracked wrist would carry a point of the displayed hand in this frame.
inline Vec3 tracked_motion_at(const Observation& observed, const Vec3& point) {
  const Vec3 in_hand = inverse(observed.pose.wrist) * point;
  return observed.tracked_to.wrist * in_hand - observed.tracked_from.wrist * in_hand;
}

}  // namespace prehend
