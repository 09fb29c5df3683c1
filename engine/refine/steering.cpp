#include "refine/steering.hpp"

#include "physics/body.hpp"

namespace prehend {
namespace {

/// rad/s, of the critically damped filter that keeps the change smooth. Steering looks ahead by the
/// lag that this gives.
constexpr double steering_rate = 14.0;
constexpr auto steps_ahead = static_cast<std::size_t>(2.0 / steering_rate * frames_per_second);
constexpr PoseError most_steering{0.06, 50.0 * degree};

double force_between(const Simulation& simulation, Side side, ObjectId object) {
  double force = 0.0;
  for (const HandContact& contact : simulation.contacts(side)) {
    force += contact.object == object ? glm::length(contact.force) : 0.0;
  }
  return force;
}

/// The one that the hand presses hardest, if any.
const FollowedObject* pressed_by(const Capture& capture, const Simulation& simulation, Side side) {
  const FollowedObject* pressed = nullptr;
  double most = 0.0;
  for (const FollowedObject& object : capture.objects) {
    if (const double force = force_between(simulation, side, object.id); force > most) {
      most = force;
      pressed = &object;
    }
  }
  return pressed;
}

/// The first step with a waypoint from a little ahead, or failing that the last.
std::size_t step_to_aim_at(const FollowedObject& object, std::size_t step) {
  std::size_t ahead = std::min(step + steps_ahead, object.waypoints.size() - 1);
  while (ahead < object.last_step && !object.waypoints[ahead]) {
    ++ahead;
  }
  while (ahead > step && !object.waypoints[ahead]) {
    --ahead;
  }
  return ahead;
}

Vec3 excess(const Vec3& error, double allowed, double most) {
  return clamp_length(error - clamp_length(error, allowed), most);
}

void draw_toward(const Vec3& goal, Vec3& value, Vec3& rate) {
  rate += frame_time * steering_rate * (steering_rate * (goal - value) - 2.0 * rate);
  value += frame_time * rate;
  if (goal == Vec3{0.0} && glm::length(value) + glm::length(rate) < 1e-7) {
    value = rate = goal;
  }
}

}  // namespace

WristChange Steering::wanted(const Capture& capture, const Simulation& simulation, std::size_t step,
                             Side side, const FollowedObject& object,
                             const PoseError& allowed) const {
  const std::size_t ahead = step_to_aim_at(object, step);
  if (!object.waypoints[ahead]) {
    return change_[side];
  }
  const CapturedHand& now = capture.hands[side][step];
  const CapturedHand& then = capture.hands[side][ahead];
  // Where the object would be by then, had it ridden with the hand as that was recorded.
  const Pose unsteered = then.pose.wrist * inverse(now.pose.wrist) *
                         inverse(change_[side].about(now.pivot)) *
                         simulation.object_pose(object.id) * Pose{object.centre};
  // Two hands on one thing must move as one.
  const Vec3 pivot = force_between(simulation, opposite(side), object.id) > 0.0
                         ? (then.pivot + capture.hands[opposite(side)][ahead].pivot) / 2.0
                         : then.pivot;
  const Pose& goal = object.waypoints[ahead]->pose;
  WristChange change;
  change.turn = excess(rotation_vector(goal.rotation * glm::conjugate(unsteered.rotation)),
                       allowed.angle, most_steering.angle);
  change.shift = excess(goal.position - change.about(pivot) * unsteered.position, allowed.distance,
                        most_steering.distance);
  return {change.about(pivot) * then.pivot - then.pivot, change.turn};
}

void Steering::update(const Capture& capture, const Simulation& simulation, std::size_t step,
                      const std::optional<PoseError>& allowed) {
  for (const Side side : both_sides) {
    const CapturedHand& hand = capture.hands[side][step];
    WristChange goal;
    if (allowed && hand.carrying > 0.0) {
      const FollowedObject* object = pressed_by(capture, simulation, side);
      goal = object != nullptr ? wanted(capture, simulation, step, side, *object, *allowed)
                               : change_[side];
      goal = {hand.carrying * goal.shift, hand.carrying * goal.turn};
    }
    draw_toward(goal.shift, change_[side].shift, rate_[side].shift);
    draw_toward(goal.turn, change_[side].turn, rate_[side].turn);
  }
}

}  // namespace prehend
