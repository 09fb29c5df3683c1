#include "input/orbit_camera.hpp"

#include "scene/stage.hpp"

namespace prehend {
namespace {

/// The tangent of half the angle of view, across the picture's shorter side.
constexpr double half_view = 0.33;

}  // namespace

Segment Eye::ray(const glm::dvec2& point) const {
  constexpr double length = 100.0;
  const Vec3 through{glm::mix(left, right, point.x), glm::mix(up, down, point.y), -1.0};
  return {pose.position, pose * (through * length)};
}

void OrbitCamera::orbit(double yaw_change, double pitch_change) {
  yaw += yaw_change;
  pitch = std::clamp(pitch + pitch_change, 8.0 * degree, 88.0 * degree);
}

void OrbitCamera::zoom(double factor) {
  distance = std::clamp(distance * factor, 0.2, 30.0);
}

void OrbitCamera::keep_in_view(const Vec3& point, const Bounds& range, double seconds) {
  const Vec3 way = reject(point - focus, unit_y);
  const Vec3 next =
      focus + clamp_length(3.0 * (way - clamp_length(way, 0.25 * distance)), 1.4) * seconds;
  focus = glm::clamp(next, glm::min(range.low, focus), glm::max(range.high, focus));
}

void OrbitCamera::frame(const Bounds& bounds) {
  if (!bounds.empty()) {
    focus = bounds.centre();
    distance = std::max(0.45 * glm::length(bounds.size()) / half_view, 0.2);
  }
}

Eye OrbitCamera::eye(double aspect) const {
  const Quat rotation = glm::angleAxis(yaw, unit_y) * glm::angleAxis(-pitch, unit_x);
  const double across = half_view * std::max(aspect, 1.0);
  const double up = half_view / std::min(aspect, 1.0);
  return {{focus + rotation * (unit_z * distance), rotation}, -across, across, -up, up};
}

namespace {

Bounds character_bounds(const Stage& stage) {
  Bounds bounds;
  for (const auto& [object, character] : stage.characters()) {
    const Body& body = stage.world().bodies()[object];
    const Vec3 row = body.rotation()[0] *
                     (character.performance().compares_methods ? 2.0 * character.spacing() : 0.0);
    bounds.add(body.bounds().moved(Mat3{1.0}, row));
    bounds.add(body.bounds().moved(Mat3{1.0}, -row));
  }
  return bounds;
}

}  // namespace

Bounds movable_bounds(const Simulation& simulation, double within) {
  const std::span<const Body> bodies = stage_of(simulation).world().bodies();
  const auto distance = [](const Body& body) {
    return body.is_fixed() ? infinity : std::hypot(body.centre().x, body.centre().z);
  };
  const auto nearest = std::min_element(
      bodies.begin(), bodies.end(), [&](auto& a, auto& b) { return distance(a) < distance(b); });
  Bounds bounds;
  for (const Body& body : bodies) {
    if (!body.is_fixed() && glm::distance(body.centre(), nearest->centre()) <= within) {
      bounds.add(body.bounds());
    }
  }
  bounds.add(character_bounds(stage_of(simulation)));
  return bounds;
}

Bounds home_bounds(const Simulation& simulation) {
  const Bounds all = movable_bounds(simulation);
  return largest(all.size()) < 3.0 ? all : movable_bounds(simulation, 0.9);
}

OrbitCamera camera_on(const Simulation& simulation, Bounds bounds) {
  OrbitCamera camera;
  // From behind and to the right, where the body does not hide the hands.
  if (const std::optional<Avatar>& avatar = stage_of(simulation).avatar()) {
    for (const Capsule& link : avatar->links()) {
      bounds.add(bounds_of(link));
    }
    camera.yaw = 55.0 * degree;
    camera.pitch = 22.0 * degree;
  }
  for (const Trial& trial : simulation.scene().trials) {
    bounds.add(trial.goal_centre, largest(trial.goal_size) / 2.0);
  }
  camera.frame(bounds);
  return camera;
}

Bounds action_bounds(const Simulation& simulation) {
  const World& world = stage_of(simulation).world();
  Bounds hands;
  for (const Side side : both_sides) {
    if (world.hand(side)) {
      hands.add(world.hand(side)->bounds());
    }
  }
  Bounds bounds = hands.empty() ? home_bounds(simulation) : hands;
  bounds.add(character_bounds(stage_of(simulation)));
  const bool shows_nothing = bounds.empty() && !stage_of(simulation).avatar();
  for (const Body& body : world.bodies()) {
    if (shows_nothing || (!body.is_fixed() && body.bounds().overlaps(hands, 0.3))) {
      bounds.add(body.bounds());
    }
  }
  return bounds;
}

}  // namespace prehend
