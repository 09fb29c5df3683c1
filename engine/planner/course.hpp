#pragma once

#include "planner/target.hpp"

namespace prehend {

/// The way that a pushed or pulled thing is to go: level for 10 cm, or along its joint.
struct Course {
  /// Throws `Unavailable` if a joint is at its stop.
  Course(const Target& target, Action action);

  /// The motion of the world, `share` of the way along.
  [[nodiscard]] Pose at(double share) const;
  /// Where a point of the target sets off toward.
  [[nodiscard]] Vec3 heading(const Vec3& point) const {
    return glm::normalize(at(1e-3) * point - point);
  }

  /// Where it is best handled.
  Vec3 place{0.0};
  Vec3 anchor{0.0};
  Vec3 shift{0.0};
  Vec3 turn{0.0};
};

/// The greatest height above its base at which a level push slides the target and does not topple
/// it.
double toppling_height(const Target& target, const Vec3& direction);

}  // namespace prehend
