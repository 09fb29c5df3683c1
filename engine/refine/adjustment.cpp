#include "refine/adjustment.hpp"

namespace prehend {
namespace {

constexpr double shift_unit = 4.0 * millimetre;
constexpr double approach_unit = 7.0 * millimetre;
constexpr double turn_unit = 4.0 * degree;
constexpr double bend_unit = 4.0 * degree;
constexpr double steps_of_lead = 6.0;

/// A digit's three ways to move: from its root, in its further joints, and sideways.
void add_bends(Digit digit, double root, double curl, double sideways, JointAngles& bends) {
  if (digit == thumb) {
    bends[thumb_base_flexion] += 0.8 * root;
    bends[thumb_knuckle_flexion] += curl;
    bends[thumb_tip_flexion] += curl;
    bends[thumb_opposition] += 1.5 * sideways;
  } else {
    bends[angle_index(digit, FingerAngle::mcp)] += root;
    bends[angle_index(digit, FingerAngle::pip)] += 1.2 * curl;
    bends[angle_index(digit, FingerAngle::dip)] += 0.8 * curl;
    bends[angle_index(digit, FingerAngle::abduction)] += 0.8 * sideways;
  }
}

}  // namespace

std::pair<WristChange, JointAngles> HandAdjustment::at(const std::vector<CapturedHand>& hand,
                                                       std::size_t step) const {
  const double ahead = std::clamp(static_cast<double>(step) + steps_of_lead * values[lead], 0.0,
                                  static_cast<double>(hand.size() - 1));
  const double near = hand[step].nearness;
  const double holding = near * hand[static_cast<std::size_t>(std::lround(ahead))].carrying;
  const double approaching = near - holding;
  const auto vector = [&](std::size_t first) {
    return Vec3{values[first], values[first + 1], values[first + 2]};
  };
  const WristChange wrist{
      near * shift_unit * vector(shift) + approaching * approach_unit * vector(approach_shift),
      near * turn_unit * vector(turn)};
  const double closing = 0.6 * holding * values[squeeze] - approaching * values[opening];
  JointAngles bends{};
  for (const Digit digit : all_digits) {
    const Vec3 own =
        bend_unit * (holding * vector(digits + 3 * digit) + Vec3{closing, closing / 2.0, 0.0});
    add_bends(digit, own.x, own.y, own.z, bends);
  }
  return {wrist, bends};
}

}  // namespace prehend
