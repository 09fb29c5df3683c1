#include "physics/body.hpp"

#include <glm/matrix.hpp>

namespace prehend {
namespace {

/// A body may sleep once none of its points has moved faster than this (m/s) for this long (s).
constexpr double still_speed = 1.0 * millimetre;
constexpr double time_to_sleep = 0.4;
constexpr double greatest_thinness = 5.01 * millimetre;

}  // namespace

Body::Body(BodyDefinition definition)
    : definition_{std::move(definition)},
      pose_{definition_.pose},
      centre_{pose_ * definition_.solid.centre},
      is_awake_{!is_fixed()} {
  if (definition_.soft) {
    soft_ = Cloned{std::make_shared<SoftBody>(definition_.soft, definition_.mass.value())};
  }
  const Bounds& box = shape().bounds();
  const Vec3& centre = definition_.solid.centre;
  radius_ = glm::length(glm::max(box.high - centre, centre - box.low));
  if (shape().pieces().size() == 1) {
    const Convex& piece = shape().pieces().front();
    is_round_ = !piece.is_polytope();
    is_ball_ = piece.is_ball();
    is_box_ = piece.as_box() != nullptr;
  }
  if (!is_mounted() && !is_ball_ && !definition_.soft) {
    thin_slabs_ = prehend::thin_slabs(shape(), definition_.solid, greatest_thinness);
  }
  inverse_inertia_ = glm::inverse(definition_.solid.inertia);
  place();
}

void Body::place() {
  rotation_ = glm::mat3_cast(pose_.rotation);
  bounds_ = shape().bounds().moved(is_ball_ ? Mat3{1.0} : rotation_, pose_.position);
  const double turning = glm::length(spin_) * radius_ * substep_time;
  reach_ = glm::length(velocity_) * substep_time + turning;
  sweep_ = is_ball_ ? 0.0 : turning;
  if (definition_.soft) {
    reach_ += soft_->speed() * substep_time;
    sweep_ += soft_->speed() * substep_time;
  }
}

// It keeps its angular momentum as its inertia changes.
void Body::follow_deformation(const Pose& frame) {
  MassProperties& solid = definition_.solid;
  const Vec3 momentum = pose_.rotation * (solid.inertia * (glm::conjugate(pose_.rotation) * spin_));
  pose_ = pose_ * frame;
  pose_.rotation = glm::normalize(pose_.rotation);
  centre_ = pose_ * solid.centre;
  solid.inertia = soft_->solid().inertia;
  inverse_inertia_ = glm::inverse(solid.inertia);
  spin_ = pose_.rotation * (inverse_inertia_ * (glm::conjugate(pose_.rotation) * momentum));
  radius_ = glm::length(
      glm::max(shape().bounds().high - solid.centre, solid.centre - shape().bounds().low));
  place();
}

void Body::deform(std::span<const Vec3> velocities) {
  follow_deformation(soft_->advance(velocities, substep_time));
  still_time_ = soft_->speed() < still_speed ? still_time_ : 0.0;
}

void Body::inherit(const Body& whole) {
  velocity_ = whole.velocity_at(centre_);
  spin_ = whole.spin_;
  if (definition_.soft && whole.definition_.soft &&
      definition_.soft->is_flesh() == whole.definition_.soft->is_flesh()) {
    follow_deformation(soft_->inherit(*whole.soft_));
  }
  place();
}

void Body::pose_flesh(const SkinningJob& job, int substeps) {
  soft_->pose(job, substeps, substep_time);
  still_time_ = 0.0;
  place();
  wake();
}

Bounds Body::bounds_in_own_frame(const PlacedConvex& other) const {
  if (!other.shape->is_capsule()) {
    return in_own_frame(other.shape->bounds(), other.rotation, other.position);
  }
  Bounds local;
  for (const Vec3& end : {other.shape->axis().start, other.shape->axis().end}) {
    local.add(to_local(other.to_world(end)), other.shape->largest_radius());
  }
  return local;
}

bool Body::may_sleep() const {
  return still_time_ >= time_to_sleep;
}

void Body::sleep() {
  is_awake_ = false;
  velocity_ = spin_ = Vec3{0.0};
  reach_ = sweep_ = 0.0;
  if (definition_.soft) {
    soft_->stop();
  }
}

void Body::halt() {
  velocity_ = spin_ = Vec3{0.0};
  joint_ = {joint_.position};
  if (definition_.soft) {
    soft_->relax();
    follow_deformation({});
  }
  place();
}

void Body::carry(const Pose& motion) {
  pose_ = motion * pose_;
  centre_ = motion * centre_;
  velocity_ = motion.rotation * velocity_;
  spin_ = motion.rotation * spin_;
  place();
}

void Body::move_to(const Pose& pose) {
  if (definition_.joint && !parent()) {
    definition_.joint->in_parent = pose * inverse(pose_) * definition_.joint->in_parent;
  }
  definition_.pose = pose_ = pose;
  centre_ = pose_ * definition_.solid.centre;
  still_time_ = 0.0;
  halt();
  wake();
}

void Body::set_velocity(const Velocity& velocity) {
  velocity_ = velocity.linear;
  spin_ = velocity.angular;
  still_time_ = 0.0;
  place();
  wake();
}

void Body::add_load(const Vec3& force, const Vec3& torque) {
  const auto [old_force, old_torque] = load_.value_or(std::array{Vec3{0.0}, Vec3{0.0}});
  load_ = {old_force + force, old_torque + torque};
  still_time_ = 0.0;
  wake();
}

Velocity Body::velocity_toward(const Pose& target) const {
  return {(target * definition_.solid.centre - centre_) / frame_time,
          rotation_vector(target.rotation * glm::conjugate(pose_.rotation)) / frame_time};
}

Velocity Body::response_to(const Vec3& impulse, const Vec3& angular_impulse) const {
  const double mass = definition_.mass.value();
  return {impulse / mass, rotation_ * (inverse_inertia_ * (angular_impulse * rotation_)) / mass};
}

RigidNode Body::node(const Vec3& origin, const Vec3& gravity) const {
  const double mass = definition_.mass.value();
  const Twist twist{velocity_at(origin), spin_};
  if (is_kinematic()) {
    return {1.0, centre_ - origin, Mat3{square(radius_)}, twist, twist, true};
  }
  Twist free{twist.linear + gravity * substep_time, spin_};
  if (load_) {
    const auto [linear, angular] = response_to(load_->front(), load_->back());
    free.add({linear + glm::cross(angular, origin - centre_), angular}, substep_time);
  }
  return {mass, centre_ - origin,
          mass * rotation_ * definition_.solid.inertia * glm::transpose(rotation_), free, twist};
}

void Body::advance_as_driven() {
  const bool is_still = reach_ == 0.0 || definition_.soft;
  still_time_ = is_still ? still_time_ + substep_time : 0.0;
  if (!is_still) {
    centre_ += substep_time * velocity_;
    pose_.rotation = glm::normalize(from_rotation_vector(spin_ * substep_time) * pose_.rotation);
    pose_.position = centre_ - pose_.rotation * definition_.solid.centre;
    place();
  }
}

// Euler's equations by the implicit midpoint rule, which keeps both momentum and energy.
void Body::turn_freely() {
  const double steps = std::min(std::ceil(glm::length(spin_) * substep_time / 0.1), 32.0);
  for (int step = 0; step < static_cast<int>(steps); ++step) {
    const double half_step = substep_time / steps / 2.0;
    const Vec3 spin = glm::conjugate(pose_.rotation) * spin_;
    const Vec3 momentum = definition_.solid.inertia * spin;
    Vec3 middle = spin;
    for (int round = 0; round < 6; ++round) {
      middle = spin + half_step * (inverse_inertia_ *
                                   glm::cross(definition_.solid.inertia * middle, middle));
    }
    const Quat turn = glm::normalize(Quat{1.0, middle * half_step});
    pose_.rotation = glm::normalize(pose_.rotation * turn);
    spin_ = pose_.rotation * (inverse_inertia_ * (glm::conjugate(turn) * momentum));
  }
}

void Body::advance(const Solution& solution, const Vec3& gravity) {
  const auto& [motion, kept, origin, carrier_spin] = solution;
  const Vec3 arm = centre_ - origin;
  const Vec3 travel = motion.at(arm);
  velocity_ = kept.at(arm);
  // What was held up on its way down has not earned all the speed that gravity gave it.
  if (const double falling = glm::dot(velocity_, gravity),
      unearned = substep_time * (falling - glm::dot(travel, gravity));
      falling > 0.0 && unearned > 0.0) {
    velocity_ *= std::sqrt(std::max(1.0 - 2.0 * unearned / length_squared(velocity_), 0.0));
  }
  // A body that turns with a hand follows the arc, as the fingers do. On the chord it would work
  // its way out by a millimetre or two at every flip of the wrist.
  const double with_hand = std::clamp(
      glm::dot(motion.angular, carrier_spin) / (length_squared(carrier_spin) + 1e-12), 0.0, 1.0);
  const Vec3 inward = glm::cross(carrier_spin, glm::cross(carrier_spin, arm));
  centre_ += substep_time * (travel + with_hand * substep_time / 2.0 * inward);

  // The turned body keeps its angular momentum, but may not gain energy by the turn.
  const auto momentum_at = [this](const Vec3& spin) {
    return pose_.rotation * (definition_.solid.inertia * (glm::conjugate(pose_.rotation) * spin));
  };
  const Vec3 momentum = momentum_at(kept.angular);
  const bool is_untouched =
      length_squared(motion.angular - spin_) + length_squared(kept.angular - spin_) <
      1e-12 * length_squared(spin_);
  if (is_untouched) {
    spin_ = kept.angular;
    turn_freely();
  } else {
    pose_.rotation =
        glm::normalize(from_rotation_vector(motion.angular * substep_time) * pose_.rotation);
    spin_ = pose_.rotation * (inverse_inertia_ * (glm::conjugate(pose_.rotation) * momentum));
  }
  const double energy_before = glm::dot(momentum, kept.angular);
  if (const double energy = glm::dot(momentum, spin_); energy > energy_before) {
    spin_ *= std::sqrt(energy_before / energy);
  }
  pose_.position = centre_ - pose_.rotation * definition_.solid.centre;
  place();
  const bool is_still = reach_ < still_speed * substep_time &&
                        glm::length(travel) + glm::length(motion.angular) * radius_ < still_speed;
  still_time_ = is_still ? still_time_ + substep_time : 0.0;
}

}  // namespace prehend
