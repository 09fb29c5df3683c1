#include "glove/feedback.hpp"

namespace prehend {
namespace {

/// The real finger may close this much further, because the virtual one presses only while it is
/// behind the real one.
constexpr double squeeze = 0.06;
/// A finger stays stopped until it is this far off, so that its servo does not chatter.
constexpr double clearance = 1.5 * millimetre;

/// The digits that have an object in their way. A finger that only its first phalanx stops can
/// still wrap round it.
std::bitset<5> blocked_digits(const World& world, const HandBody& hand) {
  std::bitset<5> blocked;
  for (const Contact& contact : world.contacts()) {
    const Bone bone = contact.a.bone;
    const bool stops_digit =
        digit_of(bone) == thumb ? bone != wrist_bone : bone > proximal_of(digit_of(bone));
    if (contact.a.collider == Collider::of_hand(hand.anatomy().side) &&
        !contact.b.collider.is_hand() && stops_digit && contact.touch.gap < clearance &&
        glm::dot(hand.skeleton().bones[bone].rotation * unit_y, contact.touch.normal) > 0.0) {
      blocked.set(digit_of(bone));
    }
  }
  return blocked;
}

/// The curl at which the glove would put the fingertip nearest to where it is displayed.
double displayed_curl(const HandBody& hand, Digit digit, const GloveMapping& mapping,
                      const SensorLevels& levels) {
  const Vec3 tip = fingertip(hand.anatomy(), hand.skeleton(), digit);
  Skeleton skeleton;
  std::pair best{infinity, 0.5};
  for (const double step : {0.125, 0.03, 0.007}) {
    const double middle = best.second;
    for (int i = -4; i <= 4; ++i) {
      const double curl = std::clamp(middle + i * step, 0.0, 1.0);
      pose_digit(hand.anatomy(),
                 {hand.pose().wrist, mapping.angles(with_curl(levels, digit, curl))}, digit,
                 skeleton);
      best = std::min(best, {glm::distance(tip, fingertip(hand.anatomy(), skeleton, digit)), curl});
    }
  }
  return best.second;
}

}  // namespace

FingerStops finger_stops(const World& world, const GloveMapping& mapping,
                         const GloveReading& reading) {
  FingerStops stops = free_fingers;
  if (const std::optional<HandBody>& hand = world.hand(mapping.anatomy().side)) {
    const std::bitset<5> blocked = blocked_digits(world, *hand);
    for (const Digit digit : all_digits) {
      if (blocked[digit]) {
        const double curl = displayed_curl(*hand, digit, mapping, mapping.scale().levels(reading));
        stops[digit] = mapping.scale().share_of_range(sensor_of(digit, Measure::curl),
                                                      curl + squeeze, reading.range);
      }
    }
  }
  return stops;
}

}  // namespace prehend
