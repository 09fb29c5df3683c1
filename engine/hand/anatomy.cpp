#include "hand/anatomy.hpp"

namespace prehend {
namespace {

/// A finger, as fractions of the hand's breadth (across, arch) and length (the rest).
struct FingerProportions {
  double knuckle_across;
  double knuckle_arch;
  double knuckle_along;
  /// The two terms of table 3.1.
  double metacarpal_across;
  double metacarpal_along;
  /// Table 3.2.
  std::array<double, 3> phalanges;
};

// The thesis puts the index knuckle 0.463 lengths from the wrist. Its other offsets were in
// figures; these keep that one, and follow the knuckles of tracked hands.
constexpr std::array<FingerProportions, 4> finger_proportions{{
    {-0.275, -0.025, 0.447, -0.126, 0.374, {0.265, 0.143, 0.097}},
    {-0.02, 0.0, 0.447, 0.0, 0.373, {0.277, 0.170, 0.108}},
    {0.222, -0.020, 0.418, 0.077, 0.336, {0.259, 0.165, 0.107}},
    {0.442, -0.065, 0.382, 0.179, 0.295, {0.206, 0.117, 0.093}},
}};

}  // namespace

const std::array<AngleRange, angle_count>& angle_ranges() {
  static const auto ranges = [] {
    std::array<AngleRange, angle_count> table{};
    const auto set = [&](std::size_t angle, double lower, double upper) {
      table[angle] = {lower * degree, upper * degree};
    };
    set(thumb_opposition, -25, 120);
    set(thumb_base_flexion, -48, 60);
    set(thumb_abduction, -45, 45);
    set(thumb_knuckle_flexion, -25, 80);
    set(thumb_tip_flexion, -35, 90);
    for (const Digit finger : all_fingers) {
      if (arches(finger)) {
        set(angle_index(finger, FingerAngle::arch_abduction), -6, 6);
        set(angle_index(finger, FingerAngle::arch_flexion), -4, finger == ring_finger ? 12 : 22);
      }
      set(angle_index(finger, FingerAngle::abduction), finger == little_finger ? -45 : -30, 30);
      set(angle_index(finger, FingerAngle::mcp), -35, 100);
      set(angle_index(finger, FingerAngle::pip), -12, 115);
      set(angle_index(finger, FingerAngle::dip), -20, 90);
    }
    return table;
  }();
  return ranges;
}

JointAngles clamp_to_ranges(JointAngles angles) {
  for (std::size_t i = 0; i < angle_count; ++i) {
    angles[i] = std::clamp(angles[i], angle_ranges()[i].lower, angle_ranges()[i].upper);
  }
  return angles;
}

JointAngles from_degrees(AnglesInDegrees angles) {
  for (double& angle : angles) {
    angle *= degree;
  }
  return clamp_to_ranges(angles);
}

AnglesInDegrees to_degrees(JointAngles angles) {
  for (double& angle : angles) {
    angle /= degree;
  }
  return angles;
}

HandSize hand_size(std::optional<double> length, std::optional<double> breadth) {
  constexpr HandSize standard;
  const double along =
      length.value_or(breadth.value_or(standard.breadth) / standard.breadth * standard.length);
  return {along, breadth.value_or(along / standard.length * standard.breadth)};
}

Anatomy make_anatomy(Side side, const HandSize& size) {
  Anatomy anatomy;
  anatomy.side = side;
  anatomy.girth = size.breadth / HandSize{}.breadth;

  // The thumb leaves at the thesis's 40°. It is also rolled, so that its pad faces the fingers.
  anatomy.bases[thumb] = {
      {-0.215 * size.breadth, -0.11 * size.breadth, -0.09 * size.length},
      glm::angleAxis(40.0 * degree, unit_y) * glm::angleAxis(52.0 * degree, unit_z)};
  anatomy.lengths[metacarpal_of(thumb)] = 0.251 * size.length;
  anatomy.lengths[proximal_of(thumb)] = 0.196 * size.length;
  anatomy.lengths[distal_of(thumb)] = 0.158 * size.length;

  for (const Digit finger : all_fingers) {
    const FingerProportions& part = finger_proportions[finger - 1];
    const Vec3 knuckle{part.knuckle_across * size.breadth, part.knuckle_arch * size.breadth,
                       -part.knuckle_along * size.length};
    const Vec3 metacarpal{part.metacarpal_across * size.breadth, 0.0,
                          -part.metacarpal_along * size.length};
    anatomy.bases[finger] = {knuckle - metacarpal, aim(metacarpal, unit_y)};
    anatomy.lengths[metacarpal_of(finger)] = glm::length(metacarpal);
    for (std::size_t phalanx = 0; phalanx < 3; ++phalanx) {
      anatomy.lengths[proximal_of(finger) + phalanx] = part.phalanges[phalanx] * size.length;
    }
  }
  return anatomy;
}

double fingertip_radius(const Anatomy& anatomy, Digit digit) {
  return std::array{8.9, 7.3, 7.5, 7.2, 6.5}[digit] * millimetre * anatomy.girth;
}

}  // namespace prehend
