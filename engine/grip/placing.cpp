#include "grip/placing.hpp"

#include <utility>

namespace prehend {
namespace {

/// rad. A hand that has tipped so far since it took the thing means it to lean. A thing that has
/// turned this far in the fingers is left so.
constexpr double meant_tilt = 0.5;
constexpr double greatest_tilt = 1.0;
/// The farthest that the wrist is turned, in rad for each metre of reach, and that the grasp is
/// held back, in reaches.
constexpr double farthest_turn = 50.0;
constexpr double farthest_lag = 4.0;

/// s, in which a tilt is undone on the way down and then while it settles, and a height.
constexpr double lowering_time = 0.1;
constexpr double levelling_time = 0.04;
constexpr double sinking_time = 0.03;
/// s, in which the wrist goes back to the tracked one.
constexpr double straightening_time = 0.3;
constexpr double longest_settling = 0.2;
/// rad/s and m/s.
constexpr double fastest_levelling = 3.0;
constexpr double fastest_sinking = 0.3;
/// m. Below this height the tracked hand's motion fades out.
constexpr double gliding_height = 0.01;

/// rad, m/s and m, within which a thing stands.
constexpr double standing_tilt = 0.035;
constexpr double standing_speed = 0.04;
constexpr double standing_height = 0.001;

Vec3 middle_of_grasp(const SensedObject& object) {
  double pressure = 1e-9;
  Vec3 sum = pressure * object.centre;
  for (const Feeler& feeler : object.feelers) {
    sum += feeler.pressure() * feeler.point;
    pressure += feeler.pressure();
  }
  return sum / pressure;
}

double angle_of(const Pose& pose) {
  return glm::length(rotation_vector(pose.rotation));
}

}  // namespace

void Placing::note_stance(const Senses& senses, const Regard& regard) {
  const auto& [object, opposition, intent] = regard;
  const bool is_left_alone =
      intent.phase() != Intent::Phase::grasp &&
      std::none_of(object.feelers.begin(), object.feelers.end(),
                   [](const Feeler& feeler) { return feeler.pressure() > 0.0; });
  const bool is_new = std::exchange(object_, object.number) != object.number;
  if (is_new || (object.is_supported && is_left_alone)) {
    up_in_object_ = glm::conjugate(object.rotation) * senses.up();
  }
  if (is_new || (object.is_supported && !intent.has_carried())) {
    up_in_hand_ = glm::conjugate(senses.tracked_to.wrist.rotation) * senses.up();
  }
}

Vec3 Placing::tilt_from(const SensedObject& object, const Vec3& goal) const {
  const Vec3 tilt = rotation_vector(Quat{object.rotation * up_in_object_, goal});
  return glm::length(tilt) < greatest_tilt ? tilt : Vec3{0.0};
}

void Placing::move(const Senses& senses, const Vec3& pivot, const Vec3& turn, const Vec3& shift) {
  const Pose to_hand = inverse(senses.tracked_to.wrist);
  const Vec3 place = to_hand * pivot;
  offset_ = Pose{place + to_hand.rotation * shift, from_rotation_vector(to_hand.rotation * turn)} *
            Pose{-place} * offset_;
}

// It undoes only what the object has turned in the fingers, and so never fights the user.
void Placing::level(const Senses& senses, const Regard& regard, double reach) {
  const Pose before = offset_;
  const Vec3 tilt = tilt_from(regard.object, senses.tracked_to.wrist.rotation * up_in_hand_);
  move(senses, middle_of_grasp(regard.object),
       regard.intent.lowering() * senses.interval *
           clamp_length(tilt / lowering_time, fastest_levelling),
       Vec3{0.0});
  if (angle_of(offset_) > std::max(farthest_turn * reach, angle_of(before))) {
    offset_ = before;
  }
}

void Placing::settle(const Senses& senses, const SensedObject& object, double reach) {
  const Vec3 up = senses.up();
  const Vec3 meant = senses.tracked_to.wrist.rotation * up_in_hand_;
  const Vec3 tilt = glm::dot(meant, up) > std::cos(meant_tilt) ? tilt_from(object, up) : Vec3{0.0};
  const double height = object.is_supported ? 0.0 : std::min(object.height, sighting_height);
  const Vec3 middle = middle_of_grasp(object);
  const Vec3 tracked = tracked_motion_at(senses, middle);
  const Vec3 onward =
      std::min(1.0, height / gliding_height) *
      (reject(tracked, up) + up * std::clamp(glm::dot(tracked, up), -height / 2.0, 0.0));
  const double sinking =
      height > 0.0 ? std::min((height + standing_height) / sinking_time, fastest_sinking) : 0.0;
  // The hand is first kept where it was.
  offset_ = inverse(senses.tracked_to.wrist) * senses.tracked_from.wrist * offset_;
  move(senses, object.foot,
       senses.interval * clamp_length(tilt / levelling_time, fastest_levelling),
       onward - up * sinking * senses.interval);

  const Pose pose{object.centre, object.rotation};
  const double moved = std::max(glm::distance(pose.position, last_pose_.position),
                                glm::distance(last_pose_ * (inverse(pose) * middle), middle));
  const bool stands = height < standing_height && glm::length(tilt) < standing_tilt &&
                      moved < standing_speed * senses.interval;
  const Vec3 grasp = inverse(senses.pose.wrist) * middle;
  time_settling_ += senses.interval;
  is_done_ = stands || time_settling_ > longest_settling ||
             glm::distance(offset_ * grasp, grasp) > farthest_lag * reach;
}

const Pose& Placing::update(const Senses& senses, const std::optional<Regard>& regard,
                            double reach) {
  is_done_ = false;
  if (regard) {
    note_stance(senses, *regard);
  } else {
    object_.reset();
  }
  if (regard && regard->intent.is_settling()) {
    settle(senses, regard->object, reach);
  } else {
    time_settling_ = 0.0;
    const double lowering = regard ? regard->intent.lowering() : 0.0;
    offset_ = interpolate(offset_, {}, (1.0 - lowering) * senses.interval / straightening_time);
    if (lowering > 0.0) {
      level(senses, *regard, reach);
    }
  }
  if (regard) {
    last_pose_ = {regard->object.centre, regard->object.rotation};
  }
  return offset_;
}

}  // namespace prehend
