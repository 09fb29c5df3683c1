#include "hand/kinematics.hpp"

namespace prehend {
namespace {

/// Walks out along one digit of a right hand, and writes it into the skeleton for its own side.
class DigitWalk {
 public:
  DigitWalk(const Anatomy& anatomy, const HandPose& pose, Digit digit, Skeleton& skeleton)
      : anatomy_{anatomy},
        pose_{pose},
        skeleton_{skeleton},
        frame_{anatomy.bases[digit]},
        angle_{first_angle_of[digit]},
        bone_{metacarpal_of(digit)} {}

  /// The next angle turns about `axis`, given in the wrist's frame.
  void turn_about(const Vec3& axis) {
    const Vec3 sided = anatomy_.side == Side::left ? -for_side(Side::left, axis) : axis;
    const auto [lower, upper] = angle_ranges()[angle_];
    skeleton_.hinges[angle_] = {pose_.wrist * for_side(anatomy_.side, frame_.position),
                                pose_.wrist.rotation * sided, pose_.angles[angle_], lower, upper};
    frame_.rotation = glm::angleAxis(pose_.angles[angle_], axis) * frame_.rotation;
    ++angle_;
  }
  void abduct() { turn_about(frame_.rotation * unit_y); }
  void flex() { turn_about(frame_.rotation * -unit_x); }
  void offset(const Quat& rotation) { frame_.rotation = frame_.rotation * rotation; }

  void cross_bone() {
    skeleton_.bones[bone_] = pose_.wrist * for_side(anatomy_.side, frame_);
    frame_.position = along(frame_, anatomy_.lengths[bone_]);
    ++bone_;
  }

 private:
  const Anatomy& anatomy_;
  const HandPose& pose_;
  Skeleton& skeleton_;
  Pose frame_;
  std::size_t angle_;
  Bone bone_;
};

// The thesis's thumb cannot oppose. This one's first joint swings it round a cone about an axis 20°
// to the little finger's side, which rolls it by as much as tracked thumbs roll.
void walk_thumb(DigitWalk walk) {
  walk.turn_about({-std::sin(20.0 * degree), 0.0, std::cos(20.0 * degree)});
  walk.flex();
  walk.cross_bone();
  walk.abduct();
  walk.flex();
  walk.cross_bone();
  walk.flex();
  walk.cross_bone();
}

void walk_finger(DigitWalk walk, Digit finger, const Quat& metacarpal) {
  if (arches(finger)) {
    walk.abduct();
    walk.flex();
  }
  walk.cross_bone();
  const double roll = finger_rolls[finger];
  walk.offset(glm::conjugate(metacarpal) * glm::angleAxis(roll, unit_z));
  walk.abduct();
  for (int phalanx = 0; phalanx < 3; ++phalanx) {
    walk.flex();
    walk.cross_bone();
  }
}

}  // namespace

HandPose interpolate(const HandPose& from, const HandPose& to, double fraction) {
  HandPose between{interpolate(from.wrist, to.wrist, fraction), {}};
  for (std::size_t i = 0; i < angle_count; ++i) {
    between.angles[i] = glm::mix(from.angles[i], to.angles[i], fraction);
  }
  return between;
}

void pose_digit(const Anatomy& anatomy, const HandPose& pose, Digit digit, Skeleton& skeleton) {
  if (digit == thumb) {
    walk_thumb({anatomy, pose, thumb, skeleton});
  } else {
    walk_finger({anatomy, pose, digit, skeleton}, digit, anatomy.bases[digit].rotation);
  }
}

Skeleton forward_kinematics(const Anatomy& anatomy, const HandPose& pose) {
  Skeleton skeleton;
  skeleton.bones[wrist_bone] = pose.wrist;
  for (const Digit digit : all_digits) {
    pose_digit(anatomy, pose, digit, skeleton);
  }
  return skeleton;
}

Vec3 fingertip(const Anatomy& anatomy, const Skeleton& skeleton, Digit digit) {
  const Bone distal = distal_of(digit);
  return along(skeleton.bones[distal], anatomy.lengths[distal] - fingertip_radius(anatomy, digit));
}

std::array<Pose, hand_joint_count> openxr_joints(const Anatomy& anatomy, const Skeleton& skeleton) {
  std::array<Pose, hand_joint_count> joints{};
  for (Bone bone = 0; bone < bone_count; ++bone) {
    joints[joint_of(bone)] = skeleton.bones[bone];
  }
  for (const Digit digit : all_digits) {
    joints[tip_joint_of(digit)] = {fingertip(anatomy, skeleton, digit),
                                   skeleton.bones[distal_of(digit)].rotation};
  }
  const Bone middle = metacarpal_of(middle_finger);
  joints[palm_joint] = {along(skeleton.bones[middle], anatomy.lengths[middle] / 2.0),
                        skeleton.bones[middle].rotation};
  return joints;
}

}  // namespace prehend
