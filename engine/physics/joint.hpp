#pragma once

#include <optional>

#include "physics/problem.hpp"

namespace prehend {

/// Holds a body to the world or to another body, and leaves it one way to move, or three.
struct BodyJoint {
  enum class Kind { hinge, slider, ball };

  Kind kind = Kind::hinge;
  std::optional<std::size_t> parent;
  /// The joint's frame, with its axis along Y, in the body's frame and in the parent's.
  Pose in_body;
  Pose in_parent;
  /// Radians or metres. A ball's `upper` is how far its axis may lean.
  double lower = -infinity;
  double upper = infinity;
  double rest = 0.0;
  double stiffness = 0.0;
  double damping = 0.0;
  double friction = 0.0;
};

/// Where the joint stands: a hinge's angle or a slider's travel along Y, or a ball's rotation
/// vector. A hinge's angle is the one nearest to where it stood `before`.
Vec3 joint_position(const BodyJoint& joint, const Pose& body, const Pose& parent,
                    const Vec3& before);

/// Adds the joint's terms, between the links that `between` has.
void add_joint(Problem& problem, const BodyJoint& joint, const Pose& body, const Pose& parent,
               const Vec3& position, const PointTerm& between, const Vec3& origin);

}  // namespace prehend
