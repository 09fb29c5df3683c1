#pragma once

#include "hand_mesh/hand_colliders.hpp"
#include "physics/body.hpp"

// A round fingertip on a table meets a coin on its upper edge, and can only press it down. A real
// one has a nail, and pulp that flattens, which reach into that corner and push square on the rim.

namespace prehend {

struct NailTouch {
  /// With the rim, whose normal lies in the thing's plane.
  ContactPoint touch;
  /// What would take the fingertip down to the plane of the thing's far face.
  Vec3 lowering{0.0};
  /// Whether it is low enough to meet the rim, and has come at that from outside.
  bool can_catch = false;
};

inline bool has_nail(const HandCollider& capsule) {
  return capsule.kind == HandCollider::Kind::phalanx &&
         capsule.ends[0].bone == distal_of(digit_of(capsule.ends[0].bone));
}

/// None unless the body is thin, and its rim is within `range` of the end of that distal phalanx.
std::optional<NailTouch> nail_touch(const Convex& phalanx, const Body& body, double range);

}  // namespace prehend
