#include "grip/seating.hpp"

#include "grip/landing.hpp"

namespace prehend {
namespace {

/// In reaches, of a fingertip and of the wrist.
constexpr double farthest_slide = 0.5;
constexpr double farthest_shift = 1.5;
/// The sine of the slope on which a pad is left alone, and m/s for each unit beyond it.
constexpr double fair_slope = 0.25;
constexpr double sliding_speed = 0.4;
/// The same for the sum of two normals.
constexpr double fair_escape = 0.3;
constexpr double seating_speed = 0.3;
/// s.
constexpr double centring_time = 0.05;
constexpr double bedding_time = 0.03;
constexpr double returning_time = 0.2;
constexpr double lingering_time = 1.0;
/// m/s.
constexpr double fastest_seating = 0.2;
constexpr double fastest_yielding = 0.5;
constexpr int yielding_passes = 5;
/// m. The gap that the wrist keeps for the digits: while they near the object, land, and leave it.
constexpr std::array<double, 3> clearances{-0.001, -0.003, 0.004};

using Tips = std::array<const ContactSample*, 5>;

Tips tips_near(const SensedObject& object) {
  Tips tips{};
  for (const ContactSample& sample : object.samples) {
    const ContactSample*& tip = tips[digit_of(sample.bone)];
    if (sample.bone == distal_of(digit_of(sample.bone)) &&
        (tip == nullptr || sample.gap < tip->gap)) {
      tip = &sample;
    }
  }
  return tips;
}

/// The fingertip that is nearest to the object and faces the thumb best.
const ContactSample* opponent_of_thumb(const Tips& tips) {
  const auto cost = [&](const ContactSample* tip) {
    return tip == nullptr ? infinity : tip->gap + 0.01 * glm::dot(tip->normal, tips[thumb]->normal);
  };
  return *std::min_element(
      tips.begin() + 1, tips.end(),
      [&](const ContactSample* a, const ContactSample* b) { return cost(a) < cost(b); });
}

Vec3 beyond(const Vec3& vector, double length) {
  return vector - clamp_length(vector, length);
}

/// The move of the whole hand that takes it out of the object, after its other moves.
Vec3 yielding(const Observation& observed, const GraspTarget& target, const JointDrives& joints,
              bool holds, const Vec3& move) {
  JointAngles turns;
  for (std::size_t i = 0; i < angle_count; ++i) {
    turns[i] = joints[i].to - observed.pose.angles[i];
  }
  const Pose motion = Pose{move} * observed.tracked_to.wrist * inverse(observed.tracked_from.wrist);
  const double clearance =
      holds ? 0.0 : clearances[static_cast<std::size_t>(target.intent.phase())];
  std::array<ContactPoint, 2 * bone_count> overlaps;
  std::size_t count = 0;
  for (const ContactSample& sample : target.object.samples) {
    const double gap = gap_after(sample, observed.skeleton, turns) - clearance -
                       glm::dot(sample.normal, motion * sample.point - sample.point);
    if (gap < 0.0 && count < overlaps.size() && !(holds && is_phalanx(sample.bone))) {
      overlaps[count++] = {sample.point, -sample.normal, gap};
    }
  }
  return global_penetration_depth({overlaps.data(), count});
}

}  // namespace

JointAngles DigitSeating::aim(const Anatomy& anatomy, const Observation& observed,
                              const std::optional<GraspTarget>& target, double reach) {
  const Tips tips = target && target->intent.is_reaching() ? tips_near(target->object) : Tips{};
  const bool grasps = target && target->intent.phase() == Intent::Phase::grasp;
  const Quat& wrist = observed.pose.wrist.rotation;
  JointAngles angles = observed.tracked_to.angles;
  for (const Digit digit : all_digits) {
    Vec3& offset = offsets_[digit];
    const ContactSample* tip = tips[digit];
    if (const ContactSample* other =
            digit == thumb && tip != nullptr ? opponent_of_thumb(tips) : tips[thumb];
        tip != nullptr && other != nullptr) {
      const Vec3 away = direction_or(
          direction_or(tip->point - other->point, other->normal) + other->normal, other->normal);
      offset += glm::conjugate(wrist) * beyond(reject(away, tip->normal), fair_slope) *
                (sliding_speed * observed.interval);
    }
    offset = clamp_length(
        offset * (1.0 - observed.interval / (grasps ? lingering_time : returning_time)),
        farthest_slide * reach);
    if (length_squared(offset) > square(0.3 * millimetre)) {
      Skeleton bent;
      pose_digit(anatomy, {observed.pose.wrist, angles}, digit, bent);
      bend_digit(bent, distal_of(digit), 0, fingertip(anatomy, bent, digit), wrist * offset,
                 angles);
    }
  }
  return angles;
}

Vec3 DigitSeating::lay_on_bed(const Anatomy& anatomy, const Observation& observed,
                              const SensedObject& object, const HandPose& aimed) {
  const Tips tips = tips_near(object);
  const ContactSample* opponent = tips[thumb] != nullptr ? opponent_of_thumb(tips) : nullptr;
  if (!object.bed || opponent == nullptr) {
    return Vec3{0.0};
  }
  const Skeleton skeleton = forward_kinematics(anatomy, aimed);
  const auto height_of = [&](Digit digit) {
    return glm::dot(fingertip(anatomy, skeleton, digit), observed.up()) -
           fingertip_radius(anatomy, digit) - *object.bed;
  };
  const Vec3 down = -observed.up() * (observed.interval / bedding_time);
  const double shared = (height_of(thumb) + height_of(digit_of(opponent->bone))) / 2.0;
  for (const Digit digit : all_digits) {
    // The other fingers are only kept from propping the hand up.
    const double own = height_of(digit) - shared;
    offsets_[digit] += glm::conjugate(observed.pose.wrist.rotation) * down *
                       (digit == thumb || tips[digit] == opponent ? own : std::min(own, 0.0));
  }
  return shared * down;
}

Vec3 seat_wrist(const Observation& observed, const std::optional<GraspTarget>& target,
                const JointDrives& joints, bool holds, const Vec3& shift, double reach) {
  Vec3 velocity = -shift / returning_time;
  if (!target) {
    return shift + velocity * observed.interval;
  }
  const auto& [object, opposition, intent] = *target;
  if (intent.is_settling()) {
    return shift;
  }
  const bool grasps = intent.phase() == Intent::Phase::grasp;
  const double freedom = grasps ? 1.0 - intent.wrap() : 1.0;
  if (grasps || intent.is_reaching()) {
    velocity = glm::mix(seating_speed * beyond(opposition.escape, fair_escape) +
                            freedom * opposition.offset / centring_time,
                        velocity, intent.aloft());
  }
  Vec3 move = clamp_length(velocity, fastest_seating) * observed.interval;
  if ((object.is_supported && (grasps || intent.is_reaching())) ||
      intent.phase() == Intent::Phase::release) {
    // One move may take another part in, so it is made again.
    Vec3 out{0.0};
    for (int pass = 0; pass < yielding_passes; ++pass) {
      out += yielding(observed, *target, joints, holds, move + out);
    }
    move += freedom * clamp_length(out, fastest_yielding * observed.interval);
  }
  return clamp_length(shift + move, farthest_shift * reach);
}

}  // namespace prehend
