#include "input/mouse_hands.hpp"

#include <utility>

#include "input/grips.hpp"
#include "input/orbit_camera.hpp"
#include "mesh/model.hpp"

namespace prehend {
namespace {

constexpr double step_time = Simulation::step_time;
/// The pointer moves on a plane this far above the work surface, through the objects' middles.
constexpr double pointer_height = 0.03;
/// A hand that has closed on something rises by this much, to show that it has it.
constexpr double first_lift = 0.06;
constexpr double resting_curl = 0.1;
constexpr double closing_time = 0.4;
constexpr double opening_time = 0.15;

Vec3 hollow_of(const Anatomy& anatomy) {
  return Vec3{0.0, -0.04, -0.09} * anatomy.girth;
}

/// Round each of the convex solids that it is made of; none for a mesh.
std::vector<Bounds> solids_of(const Simulation& simulation, ObjectId object) {
  const auto* model = std::get_if<std::shared_ptr<const Model>>(&simulation.object(object).shape);
  if (model == nullptr) {
    return {bounds_of(simulation.object_bounds(object))};
  }
  std::vector<Bounds> boxes;
  const Pose pose = simulation.object_pose(object);
  for (std::size_t i = 0; (*model)->is_made_of_pieces && i < (*model)->pieces.size(); ++i) {
    boxes.push_back(bounds_of((*model)->pieces[i].vertices)
                        .moved(glm::mat3_cast(pose.rotation), pose.position));
  }
  return boxes;
}

/// Of the low fixed things that stand among the loose ones, such as the walls of their box.
double top_of_fences(const Simulation& simulation, const Bounds& things, double surface) {
  constexpr double highest_fence = 0.2;
  double top = surface;
  for (const ObjectId object : objects_that_are(Motion::fixed, simulation)) {
    for (const Bounds& box : solids_of(simulation, object)) {
      if (box.overlaps(things, 0.01) && box.high.y < surface + highest_fence) {
        top = std::max(top, box.high.y);
      }
    }
  }
  return top;
}

/// Short of any wall that the ray meets first, and within the scene.
Vec3 within_room(const Simulation& simulation, const Vec3& start, Vec3 place) {
  constexpr double elbow_room = 0.35;
  if (const auto wall = simulation.cast_ray(start, place, Motion::fixed);
      wall && std::abs(wall->normal.y) < 0.5) {
    place += reject(wall->point + elbow_room * wall->normal - place, unit_y);
  }
  Bounds room;
  for (const ObjectId object : objects_that_are(Motion::fixed, simulation)) {
    room.add(bounds_of(simulation.object_bounds(object)));
  }
  if (!room.empty() && std::min(room.size().x, room.size().z) > 3.0) {
    place.x = std::clamp(place.x, room.low.x + 2.0 * elbow_room, room.high.x - 2.0 * elbow_room);
    place.z = std::clamp(place.z, room.low.z + elbow_room, room.high.z - 2.0 * elbow_room);
  }
  return place;
}

/// One that a hand can move. A near miss counts, or a die would be hard to point at.
std::optional<ObjectId> object_under(const Segment& ray, const Simulation& simulation) {
  constexpr double near = 0.02;
  const auto is_loose = [&](ObjectId object) {
    return simulation.object(object).motion == Motion::simulated;
  };
  const std::optional<RayHit> hit = simulation.cast_ray(ray.start, ray.end);
  if (!hit || is_loose(hit->object)) {
    return hit ? std::optional{hit->object} : std::nullopt;
  }
  std::optional<Overlap> nearest;
  for (const Overlap& overlap : simulation.overlaps({hit->point, hit->point, near, near})) {
    if (is_loose(overlap.object) && (!nearest || overlap.depth > nearest->depth)) {
      nearest = overlap;
    }
  }
  return nearest ? std::optional{nearest->object} : std::nullopt;
}

double approach(double value, double goal, double most) {
  return value + std::clamp(goal - value, -most, most);
}

}  // namespace

MouseHands::MouseHands(const Simulation& simulation)
    : anatomies_{simulation.anatomy(Side::left), simulation.anatomy(Side::right)} {
  Bounds things = home_bounds(simulation);
  if (things.empty()) {
    things.add(OrbitCamera{}.focus);
  }
  const Vec3 middle{things.centre().x, things.low.y + 0.01, things.centre().z};
  const auto below = simulation.cast_ray(middle, middle - 2.0 * unit_y, Motion::fixed);
  surface_ = below ? below->point.y : things.low.y;
  const double top = std::max(things.high.y, top_of_fences(simulation, things, surface_));
  clear_height_ = std::clamp(top - surface_, 0.05, 0.35) + 0.065;
  pointed_place_ = {middle.x + 0.17, surface_, things.high.z + 0.02};
  add_hand(side_);
}

void MouseHands::add_hand(Side side) {
  const Vec3 place = pointed_place_ + unit_y * clear_height_;
  Hand& hand =
      hands_[side].emplace(Hand{anatomies_[side], {place, glm::angleAxis(heading_, unit_y)}});
  hand.closure = resting_curl;
  hand.height = clear_height_;
}

void MouseHands::swap_hands() {
  Hand& left_behind = *hands_[side_];
  left_behind.is_latched = left_behind.phase == Phase::holding;
  left_behind.velocity = Vec3{0.0};
  if (!left_behind.is_latched && !is_gloved_[side_]) {
    hands_[side_].reset();
  }
  side_ = opposite(side_);
  if (!hands_[side_]) {
    add_hand(side_);
    if (hands_[opposite(side_)]) {
      hands_[side_]->pose.position += for_side(side_, Vec3{0.2, 0.1, 0.0});
    }
  }
}

void MouseHands::put_glove_on(Side side) {
  if (!std::exchange(is_gloved_[side], true) && !hands_[side]) {
    swap_hands();
    if (is_gloved_[opposite(side)]) {
      swap_hands();
    }
  }
}

void MouseHands::raise(double height) {
  Hand& hand = *hands_[side_];
  if (hand.phase == Phase::closing || hand.phase == Phase::holding) {
    double& y = hand.goal.position.y;
    y = std::clamp(y + height, surface_ - 0.02, surface_ + 1.0);
  } else {
    hand.height = std::clamp(hand.height + height, -0.05, 1.0);
  }
}

void MouseHands::turn(const Vec3& rotation) {
  Hand& hand = *hands_[side_];
  if (hand.phase == Phase::holding) {
    const Vec3 in_world = glm::angleAxis(heading_, unit_y) * rotation;
    hand.goal.rotation = glm::normalize(from_rotation_vector(in_world) * hand.goal.rotation);
  } else {
    hand.turned = glm::normalize(from_rotation_vector(rotation) * hand.turned);
  }
}

void MouseHands::point(const Simulation& simulation, const MouseCommand& command) {
  heading_ = command.heading;
  pointed_object_.reset();
  if (!command.ray) {
    return;
  }
  // A ray at or above the horizon is bent down to meet the surface within a room's length.
  const Vec3 start = command.ray->start;
  Vec3 direction = glm::normalize(command.ray->end - start);
  direction.y = std::min(direction.y, -0.15);
  const Plane plane{unit_y, surface_ + pointer_height};
  if (const auto place = meet(join(Point{start}, Point{start + direction}), plane)) {
    const Vec3 goal = simulation.scene().avatar ? within_room(simulation, start, place->position)
                                                : place->position;
    const Vec3 moved = goal - unit_y * pointer_height - pointed_place_;
    pointed_place_ += moved;
    if (Hand& hand = *hands_[side_]; hand.phase == Phase::holding) {
      hand.goal.position += moved;
    }
  }
  if (command.reaches && hands_[side_]->phase == Phase::hovering) {
    pointed_object_ = object_under(*command.ray, simulation);
  }
}

void MouseHands::press(Hand& hand, const Simulation& simulation, const MouseCommand& command) {
  hand.phase_time = 0.0;
  if (!pointed_object_) {
    hand.phase = Phase::closing;
    hand.grip = *command.grip;
    hand.goal = hand.pose;
    hand.open_closure = -1.0;
    hand.closed_closure = 1.0;
    return;
  }
  const Reach reach =
      plan_reach(simulation, *pointed_object_, hand.anatomy, *command.grip, heading_);
  hand.phase = Phase::going_over;
  hand.grip = reach.grip;
  hand.goal = {reach.wrist * hollow_of(hand.anatomy), reach.wrist.rotation};
  hand.open_closure = reach.closure;
  hand.closed_closure = reach.closed;
  hand.height = std::max(hand.height, clear_height_);
}

void MouseHands::advance_phase(Hand& hand, bool is_pressed, bool has_arrived) const {
  const bool reached = hand.open_closure >= 0.0;
  Phase next = hand.phase;
  switch (hand.phase) {
    case Phase::hovering:
      break;
    case Phase::going_over:
    case Phase::going_down:
      if (!is_pressed) {
        next = Phase::going_up;
      } else if (has_arrived) {
        next = hand.phase == Phase::going_over ? Phase::going_down : Phase::closing;
      }
      break;
    case Phase::closing:
    case Phase::holding:
      if (!is_pressed) {
        next = Phase::opening;
      } else if (hand.phase == Phase::closing && (!reached || hand.phase_time > closing_time)) {
        next = Phase::holding;
        hand.goal.position.y += reached && !is_gloved_[side_] ? first_lift : 0.0;
      }
      break;
    case Phase::opening:
      if (!reached) {
        next = Phase::hovering;
      } else if (hand.phase_time > 2.0 * opening_time) {
        next = Phase::going_up;
      }
      break;
    case Phase::going_up:
      next = has_arrived ? Phase::hovering : next;
      break;
  }
  hand.phase_time = next == hand.phase ? hand.phase_time + step_time : 0.0;
  hand.phase = next;
}

Pose MouseHands::destination(const Hand& hand) const {
  if (hand.phase == Phase::hovering) {
    return {pointed_place_ + unit_y * hand.height, glm::angleAxis(heading_, unit_y) * hand.turned};
  }
  Pose pose = hand.goal;
  if (hand.phase == Phase::going_over || hand.phase == Phase::going_up) {
    pose.position.y = std::max(pose.position.y + 0.03, surface_ + hand.height);
  }
  return pose;
}

HandInput MouseHands::input_of(const Hand& hand) {
  const Pose wrist{hand.pose * -hollow_of(hand.anatomy), hand.pose.rotation};
  // The thumb lies easy until it is needed.
  const double of_thumb =
      std::min(hand.closure, std::max(0.0, 2.5 * (hand.closure - resting_curl)));
  const Curls curls{of_thumb, hand.closure, hand.closure, hand.closure, hand.closure};
  return blended_grip(hand.anatomy, wrist, curls, hand.closure, hand.pinching);
}

InputFrame MouseHands::step(const Simulation& simulation, const MouseCommand& command) {
  point(simulation, command);
  Hand& hand = *hands_[side_];
  hand.is_latched = hand.is_latched && !command.grip;
  if (hand.phase == Phase::hovering && command.grip) {
    press(hand, simulation, command);
  }

  // A critically damped spring, so that a jump of the pointer is a smooth move of the hand.
  const Pose goal = destination(hand);
  const double rate = hand.phase == Phase::holding ? 11.0 : 18.0;
  const Vec3 error = goal.position - hand.pose.position;
  hand.velocity += step_time * clamp_length(rate * (rate * error - 2.0 * hand.velocity), 15.0);
  hand.velocity = clamp_length(hand.velocity, std::sqrt(20.0 * glm::length(error)) + 0.5);
  hand.pose.position += step_time * hand.velocity;
  const Vec3 turn = rotation_vector(goal.rotation * glm::conjugate(hand.pose.rotation));
  hand.pose.rotation = glm::normalize(
      from_rotation_vector(clamp_length(turn * 0.2, 6.0 * step_time)) * hand.pose.rotation);
  const double near = hand.phase == Phase::going_down ? 0.0015 : 0.008;
  advance_phase(hand, command.grip || hand.is_latched,
                glm::length(error) < near && glm::length(turn) < 3.0 * degree);

  const bool closes = hand.phase == Phase::closing || hand.phase == Phase::holding;
  const double open =
      hand.phase == Phase::hovering ? resting_curl : std::max(hand.open_closure, 0.0);
  hand.closure = approach(hand.closure, closes ? hand.closed_closure : open,
                          step_time / (closes ? closing_time : opening_time));
  const bool pinches = hand.grip == Grip::pinch && hand.phase != Phase::hovering;
  hand.pinching = approach(hand.pinching, pinches ? 1.0 : 0.0, step_time / opening_time);

  InputFrame frame;
  for (const Side side : both_sides) {
    if (hands_[side]) {
      frame.hands[side] = input_of(*hands_[side]);
    }
  }
  return frame;
}

}  // namespace prehend
