#include "refine/waypoints.hpp"

#include <utility>

#include "physics/body.hpp"

namespace prehend {
namespace {

/// Seconds. Nothing is assumed of an object between poses that are further apart.
constexpr double longest_gap = 0.21;
/// Steps to either side.
constexpr std::size_t median_reach = 12;
constexpr std::size_t rest_reach = 18;

using Waypoints = std::vector<std::optional<Waypoint>>;

Waypoints resampled(const ObjectPath& path, const Vec3& centre, double start, std::size_t steps) {
  Waypoints waypoints(steps);
  const auto step_at = [&](double time) { return (time - start) * frames_per_second; };
  const auto put = [&](double step, const Pose& pose) {
    if (step >= 0.0 && step <= static_cast<double>(steps)) {
      const Pose unit{pose.position, glm::normalize(pose.rotation)};
      waypoints[std::min(static_cast<std::size_t>(step), steps - 1)] = {unit * Pose{centre}};
    }
  };
  for (const TimedPose& sample : path.poses) {
    put(std::round(step_at(sample.time)), sample.pose);
  }
  for (std::size_t i = 1; i < path.poses.size(); ++i) {
    const TimedPose& before = path.poses[i - 1];
    const TimedPose& after = path.poses[i];
    const double first = step_at(before.time);
    const double last = step_at(after.time);
    for (auto step = std::lround(first) + 1;
         after.time - before.time <= longest_gap && step < std::lround(last); ++step) {
      const auto at = static_cast<double>(step);
      put(at, interpolate(before.pose, after.pose, (at - first) / (last - first)));
    }
  }
  return waypoints;
}

/// How far to both sides of a step there is no gap, up to `most`.
std::size_t even_reach(const Waypoints& waypoints, std::size_t step, std::size_t most) {
  std::size_t reach = 0;
  while (reach < std::min({most, step, waypoints.size() - 1 - step}) &&
         waypoints[step - reach - 1] && waypoints[step + reach + 1]) {
    ++reach;
  }
  return reach;
}

Vec3 median_vector(std::vector<Vec3> vectors) {
  Vec3 median{0.0};
  const auto middle = vectors.begin() + static_cast<std::ptrdiff_t>(vectors.size() / 2);
  for (int axis = 0; axis < 3; ++axis) {
    std::nth_element(vectors.begin(), middle, vectors.end(),
                     [axis](const Vec3& a, const Vec3& b) { return a[axis] < b[axis]; });
    median[axis] = (*middle)[axis];
  }
  return median;
}

// The window is even, so a steady motion and a path's two ends stay exactly as they are.
Pose median_pose(const Waypoints& waypoints, std::size_t step) {
  const std::size_t reach = even_reach(waypoints, step, median_reach);
  const Quat base = waypoints[step - reach]->pose.rotation;
  std::vector<Vec3> positions;
  std::vector<Vec3> turns;
  for (std::size_t i = step - reach; i <= step + reach; ++i) {
    positions.push_back(waypoints[i]->pose.position);
    turns.push_back(rotation_vector(waypoints[i]->pose.rotation * glm::conjugate(base)));
  }
  return {median_vector(positions), from_rotation_vector(median_vector(turns)) * base};
}

bool rests_at(const Waypoints& waypoints, std::size_t step) {
  const std::size_t end = std::min(waypoints.size(), step + rest_reach + 1);
  for (std::size_t i = step - std::min(step, rest_reach); i < end; ++i) {
    if (waypoints[i] &&
        pose_error(waypoints[i]->pose, waypoints[step]->pose).over(least_motion) > 1.0) {
      return false;
    }
  }
  return true;
}

}  // namespace

PoseError pose_error(const Pose& a, const Pose& b) {
  return {glm::distance(a.position, b.position), angle_apart(a.rotation, b.rotation)};
}

Waypoints waypoints_of(const ObjectPath& path, const Vec3& centre, double start,
                       std::size_t steps) {
  const Waypoints raw = resampled(path, centre, start, steps);
  Waypoints waypoints = raw;
  for (std::size_t step = 0; step < steps; ++step) {
    if (raw[step]) {
      waypoints[step]->pose = median_pose(raw, step);
    }
  }
  bool is_last = true;
  for (std::size_t step = steps; step-- > 0;) {
    if (waypoints[step]) {
      waypoints[step]->is_strict = std::exchange(is_last, false) || rests_at(waypoints, step);
    }
  }
  return waypoints;
}

}  // namespace prehend
