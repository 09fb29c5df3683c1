#include "physics/joint.hpp"

#include "physics/body.hpp"

#include "physics/substep.hpp"

namespace prehend {
namespace {

/// kg, for each kilogram of the body or for one. A hand's whole strength moves the joint by
/// microns.
constexpr double rigidity = 3000.0;
/// m. Turning is held at this distance from the anchor.
constexpr double lever = 0.1;
/// The share of an error that one substep mends.
constexpr double mending = 0.5;
constexpr double no_cap = 1e12;

class JointTerms {
 public:
  JointTerms(Problem& problem, const PointTerm& between, const Vec3& origin)
      : terms_{problem.point_terms},
        between_{between},
        origin_{origin},
        weight_{rigidity * std::max(problem.rigids[between.a.rigid].mass, 1.0)} {}

  PointTerm& add(const Vec3& point) {
    terms_.push_back(between_);
    terms_.back().point = point - origin_;
    return terms_.back();
  }

  [[nodiscard]] CappedPull lock(const Vec3& error, double scale = 1.0) const {
    return {weight_ * scale, error * (mending / h), no_cap};
  }

  /// Lets the point go `room` against the normal, and no farther.
  void stop(const Vec3& point, const Vec3& normal, double room) {
    if (room < 0.05) {
      PointTerm& term = add(point);
      term.normal = normal;
      term.weight = weight_;
      term.target = -room / h * (room < 0.0 ? mending : 1.0);
    }
  }

 private:
  std::vector<PointTerm>& terms_;
  const PointTerm& between_;
  Vec3 origin_;
  double weight_;
};

}  // namespace

Vec3 joint_position(const BodyJoint& joint, const Pose& body, const Pose& parent,
                    const Vec3& before) {
  const Pose moved = inverse(parent * joint.in_parent) * (body * joint.in_body);
  if (joint.kind == BodyJoint::Kind::ball) {
    return rotation_vector(moved.rotation);
  }
  const double angle = 2.0 * std::atan2(moved.rotation.y, moved.rotation.w);
  return unit_y * (joint.kind == BodyJoint::Kind::slider
                       ? moved.position.y
                       : before.y + std::remainder(angle - before.y, 2.0 * pi));
}

void add_joint(Problem& problem, const BodyJoint& joint, const Pose& body, const Pose& parent,
               const Vec3& position, const PointTerm& between, const Vec3& origin) {
  JointTerms terms{problem, between, origin};
  const Pose own = body * joint.in_body;
  const Pose fixed = parent * joint.in_parent;
  const Vec3 axis = fixed.rotation * unit_y;
  const bool slides = joint.kind == BodyJoint::Kind::slider;
  if (slides) {
    PointTerm& rail = terms.add(own.position);
    rail.normal = axis;
    rail.slide = terms.lock(reject(fixed.position - own.position, axis));
    rail.turn =
        terms.lock(rotation_vector(fixed.rotation * glm::conjugate(own.rotation)), square(lever));
  } else {
    for (int pin = joint.kind == BodyJoint::Kind::hinge ? -1 : 0; pin <= 1; pin += 2) {
      const Vec3 place = pin * lever * unit_y;
      terms.add(own * place).slide = terms.lock(fixed * place - own * place);
    }
  }

  if (joint.kind == BodyJoint::Kind::ball) {
    const Vec3 stick = own.rotation * unit_y;
    terms.stop(own.position + lever * stick,
               direction_or(reject(axis, stick), perpendicular(stick)),
               lever * (joint.upper - std::acos(std::clamp(glm::dot(stick, axis), -1.0, 1.0))));
  } else {
    const Vec3 point = own * (slides ? Vec3{0.0} : lever * unit_z);
    const Vec3 forward = slides ? axis : own.rotation * unit_x;
    terms.stop(point, forward, (slides ? 1.0 : lever) * (position.y - joint.lower));
    terms.stop(point, -forward, (slides ? 1.0 : lever) * (joint.upper - position.y));
  }

  // These act in every direction, but the others are locked.
  const auto resist = [&](const CappedPull& pull) {
    PointTerm& term = terms.add(own.position);
    term.slide.cap = no_cap;  // The solver passes over a term that has no push and no such cap.
    (slides ? term.slide : term.turn) = pull;
  };
  if (const double drive = joint.damping + h * joint.stiffness; drive > 0.0) {
    resist({h * drive,
            fixed.rotation * (joint.rest * unit_y - position) * (joint.stiffness / drive), no_cap});
  }
  if (joint.friction > 0.0) {
    // It holds at a tenth of a millimetre, or of a milliradian, a second.
    resist({h * joint.friction / 1e-4, Vec3{0.0}, h * joint.friction});
  }
}

}  // namespace prehend
