#pragma once

#include "cga/euclid.hpp"
#include "prehend/refine.hpp"

namespace prehend {

/// Where an object is to be at one step.
struct Waypoint {
  /// Its position is that of the centre of mass.
  Pose pose;
  /// Its path rests or ends here, so the tolerance holds as it was given.
  bool is_strict = false;
};

/// Metres and radians between two poses.
struct PoseError {
  double distance = 0.0;
  double angle = 0.0;

  /// As a share of `allowed`, by whichever is the greater.
  [[nodiscard]] double over(const PoseError& allowed) const {
    return std::max(distance / allowed.distance, angle / allowed.angle);
  }
};

PoseError pose_error(const Pose& a, const Pose& b);

/// Less than this is the noise of motion capture.
inline constexpr PoseError least_motion{0.008, 8.0 * degree};

/// One for each of so many steps from `start`, and none where the path has a gap. Glitches are
/// taken out. `centre` is the centre of mass in the object's frame.
std::vector<std::optional<Waypoint>> waypoints_of(const ObjectPath& path, const Vec3& centre,
                                                  double start, std::size_t steps);

}  // namespace prehend
