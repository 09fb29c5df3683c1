#pragma once

#include <span>

#include "cga/euclid.hpp"

namespace prehend {

/// A joint that turns about one axis, as it stands in the world.
struct Hinge {
  Vec3 origin{0.0};
  /// Of unit length. A growing angle turns anticlockwise about it.
  Vec3 axis{unit_x};
  double angle = 0.0;
  double lower = -pi;
  double upper = pi;
};

struct CcdSettings {
  /// Metres. The search ends this near to the goal.
  double tolerance = 0.1 * millimetre;
  int most_sweeps = 16;
  /// Radians for one joint in one sweep. Small turns share the motion among the joints, where the
  /// last joint would otherwise take all that it can.
  double largest_turn = 6.0 * degree;
};

/// Cyclic coordinate descent (geometry-driven physics, eqs. 4 and 5): turns the joints, listed from
/// the root, to bring `effector` toward `goal`. Updates the chain and returns the effector's place.
Vec3 solve_ccd(std::span<Hinge> chain, Vec3 effector, const Vec3& goal,
               const CcdSettings& settings = {});

}  // namespace prehend
