#include "physics/body.hpp"

#include <glm/matrix.hpp>

namespace prehend {
namespace {

/// A body may sleep once none of its points has moved faster than this (m/s) for this long (s).
constexpr double still_speed = 1.0 * millimetre;
constexpr double time_to_sleep = 0.4;

}  // namespace

CollisionShape::CollisionShape(std::vector<Convex> convex_pieces)
    : pieces{std::move(convex_pieces)} {
  for (const Convex& piece : pieces) {
    bounds.add(piece.bounds());
  }
}

Body::Body(BodyDefinition definition)
    : definition_{std::move(definition)},
      pose_{definition_.pose},
      centre_{pose_ * definition_.solid.centre},
      is_awake_{!is_fixed()} {
  const Bounds& box = definition_.shape->bounds;
  const Vec3& centre = definition_.solid.centre;
  radius_ = glm::length(glm::max(box.high - centre, centre - box.low));
  inverse_inertia_ = glm::inverse(definition_.solid.inertia);
  place();
}

void Body::place() {
  rotation_ = glm::mat3_cast(pose_.rotation);
  bounds_ = definition_.shape->bounds.moved(rotation_, pose_.position);
  reach_ = (glm::length(velocity_) + glm::length(spin_) * radius_) * substep_time;
}

bool Body::is_drowsy() const {
  return still_time_ >= time_to_sleep;
}

void Body::sleep() {
  is_awake_ = false;
  velocity_ = spin_ = Vec3{0.0};
  reach_ = 0.0;
}

void Body::carry(const Pose& motion) {
  pose_ = motion * pose_;
  centre_ = motion * centre_;
  velocity_ = motion.rotation * velocity_;
  spin_ = motion.rotation * spin_;
  place();
}

RigidNode Body::node(const Vec3& origin, const Vec3& gravity) const {
  const double mass = definition_.mass.value();
  const Twist twist{velocity_at(origin), spin_};
  return {mass,
          centre_ - origin,
          mass * rotation_ * definition_.solid.inertia * glm::transpose(rotation_),
          {twist.linear + gravity * substep_time, spin_},
          twist};
}

void Body::advance(const Twist& twist, const Vec3& origin, const Vec3& carrier_spin) {
  velocity_ = twist.at(centre_ - origin);
  const Vec3 momentum = rotation_ * (definition_.solid.inertia * (twist.angular * rotation_));
  // A body that turns with a hand follows the arc, as the fingers do. On the chord it would work
  // its way out by a millimetre or two at every flip of the wrist.
  const double with_hand = std::clamp(
      glm::dot(twist.angular, carrier_spin) / (length_squared(carrier_spin) + 1e-12), 0.0, 1.0);
  const Vec3 inward = glm::cross(carrier_spin, glm::cross(carrier_spin, centre_ - origin));
  centre_ += substep_time * (velocity_ + with_hand * substep_time / 2.0 * inward);
  pose_.rotation =
      glm::normalize(from_rotation_vector(twist.angular * substep_time) * pose_.rotation);
  pose_.position = centre_ - pose_.rotation * definition_.solid.centre;

  // The turned body keeps its angular momentum, but may not gain energy by the turn.
  spin_ = pose_.rotation * (inverse_inertia_ * (glm::conjugate(pose_.rotation) * momentum));
  const double energy_before = glm::dot(momentum, twist.angular);
  if (const double energy = glm::dot(momentum, spin_); energy > energy_before) {
    spin_ *= std::sqrt(energy_before / energy);
  }
  place();
  still_time_ = reach_ < still_speed * substep_time ? still_time_ + substep_time : 0.0;
}

}  // namespace prehend
