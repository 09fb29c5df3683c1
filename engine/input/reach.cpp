#include "input/reach.hpp"

#include <map>

#include "hand/postures.hpp"
#include "hand_mesh/hand_colliders.hpp"
#include "mesh/model.hpp"

// Each plan is for a right hand, in a frame whose -Z is the heading.

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

/// What is lower than this is taken with the nails.
constexpr double thin_height = 5.5 * mm;

/// Thumb up, with the palm beside the object and the knuckles level with its middle.
Pose from_the_side(const Bounds& object, double size) {
  const double lowest = object.low.y + 58 * mm * size;
  return {{object.high.x + 23 * mm * size, std::max(object.centre().y + 6 * mm, lowest),
           object.centre().z + 84 * mm * size},
          glm::angleAxis(-pi / 2.0, unit_z)};
}

Pose from_above(const Bounds& object, double size) {
  const Quat rotation = glm::angleAxis(-20.0 * degree, unit_x);
  const Vec3 top{object.centre().x, std::max(object.high.y, object.low.y + 55 * mm * size),
                 object.centre().z};
  return {top - rotation * (Vec3{-8, -20, -88} * mm * size), rotation};
}

/// Closes the pinch until its tips are `room` wider than the object, and levels them round it.
Reach pinching(const Bounds& object, Anatomy anatomy, double room) {
  anatomy.side = Side::right;
  const auto tips = [&](double closure) {
    const Skeleton skeleton = forward_kinematics(anatomy, {{}, pinch_posture(anatomy, closure)});
    return Segment{fingertip(anatomy, skeleton, thumb), fingertip(anatomy, skeleton, index_finger)};
  };
  const auto closure_for = [&](double width) {
    const Segment open = tips(0.0);
    const double pads = fingertip_radius(anatomy, thumb) + fingertip_radius(anatomy, index_finger);
    return std::clamp(1.0 - (width + pads) / glm::distance(open.start, open.end), 0.0, 1.0);
  };
  const Segment touching = tips(closure_for(object.size().z));
  const Quat rotation = glm::conjugate(aim(touching.end - touching.start, unit_y + 0.3 * unit_z));
  Vec3 middle = object.centre();
  middle.y = std::max({middle.y, object.high.y - 18 * mm, object.low.y + 9 * mm});
  return {{middle - rotation * glm::mix(touching.start, touching.end, 0.52), rotation},
          Grip::pinch,
          closure_for(object.size().z + room),
          object.size().y < thin_height ? closure_for(object.size().z - 14 * mm) : 1.0};
}

/// The cut across a thin thing, along the frame's Z, at which its two rims face each other best and
/// its centre of mass is near.
Bounds best_crossing(const Simulation& simulation, ObjectId object, const Pose& frame) {
  const Bounds whole = bounds_of(simulation.object_bounds(object, frame));
  const double middle = (inverse(frame) * simulation.object_state(object).centre_of_mass).x;
  Bounds best = whole;
  double least = infinity;
  for (int step = -8; step <= 8; ++step) {
    const double x = middle + step * 2.5 * mm;
    const Vec3 near = frame * Vec3{x, whole.centre().y, whole.high.z + mm};
    const Vec3 far = frame * Vec3{x, whole.centre().y, whole.low.z - mm};
    const std::optional<RayHit> first = simulation.cast_ray(near, far);
    const std::optional<RayHit> last = simulation.cast_ray(far, near);
    if (!first || !last || first->object != object || last->object != object) {
      continue;
    }
    // A fingertip is broad, so what juts out beside it is in the way.
    const double width = glm::distance(first->point, last->point);
    if (const double cost = glm::length(first->normal + last->normal) + 0.1 * std::abs(step) +
                            (whole.size().z - width) / (20 * mm);
        cost < least) {
      least = cost;
      best = {{x, whole.low.y, (inverse(frame) * last->point).z},
              {x, whole.high.y, (inverse(frame) * first->point).z}};
    }
  }
  return best;
}

/// Along the frame's axes. A built-in tool is taken by its handle, which is its last convex piece.
Bounds held_extent(const Simulation& simulation, ObjectId object, const Pose& frame) {
  const auto* model = std::get_if<std::shared_ptr<const Model>>(&simulation.object(object).shape);
  if (model == nullptr || !(*model)->tool) {
    return bounds_of(simulation.object_bounds(object, frame));
  }
  Bounds extent;
  const Pose place = inverse(frame) * simulation.object_pose(object);
  for (const Vec3& corner : (*model)->pieces.back().vertices) {
    extent.add(place * corner);
  }
  return extent;
}

/// m. How deep the open hand would be in other things, in all. What is fixed counts for more.
double obstruction_of(const Reach& reach, const Simulation& simulation, ObjectId object,
                      const Anatomy& anatomy) {
  const Skeleton skeleton =
      forward_kinematics(anatomy, {reach.wrist, pinch_posture(anatomy, reach.closure)});
  std::map<ObjectId, double> depths;
  for (const HandCollider& collider : make_hand_colliders(anatomy)) {
    const auto [start, end] = collider.balls_in(skeleton);
    for (const Overlap& overlap :
         simulation.overlaps({start.centre, end.centre, start.radius, end.radius})) {
      depths[overlap.object] = std::max(depths[overlap.object], overlap.depth);
    }
  }
  depths.erase(object);
  double sum = 0.0;
  for (const auto& [other, depth] : depths) {
    sum += simulation.object(other).motion == Motion::simulated ? depth : 3.0 * depth;
  }
  return sum;
}

}  // namespace

Reach plan_reach(const Simulation& simulation, ObjectId object, const Anatomy& anatomy, Grip grip,
                 double heading) {
  const auto as_right_hand = [&](const Bounds& extent) {
    Bounds mirrored;
    mirrored.add(for_side(anatomy.side, extent.low));
    mirrored.add(for_side(anatomy.side, extent.high));
    return mirrored;
  };
  const auto seen_from = [&](const Pose& frame) {
    return as_right_hand(held_extent(simulation, object, frame));
  };
  Pose frame{Vec3{0.0}, glm::angleAxis(heading, unit_y)};
  const Vec3 size = seen_from(frame).size();
  const bool is_tall = size.y > 70 * mm && size.y > std::min(size.x, size.z);
  const double width = std::min(size.x, size.z);
  const bool pinches = grip == Grip::pinch || size.y < thin_height || width < 30 * mm ||
                       (size.y < 55 * mm && width < 70 * mm);
  // The hand turns, as little as it must, to close across the object's narrow way.

  double narrowest = infinity;
  for (const double turn : {0, 15, -15, 30, -30, 45, -45, 60, -60, 75, -75, 90}) {
    const double side = anatomy.side == Side::left ? -1.0 : 1.0;
    const Pose turned{Vec3{0.0}, glm::angleAxis(heading + side * turn * degree, unit_y)};
    if (const double across = seen_from(turned).size().z; across < 0.96 * narrowest) {
      narrowest = across;
      frame = turned;
    }
  }
  Bounds extent = size.y < thin_height ? as_right_hand(best_crossing(simulation, object, frame))
                                       : seen_from(frame);
  // A handle or a spout on the palm's side is in the way, so the hand takes the body from above.
  const Vec3 centre = simulation.object_state(object).centre_of_mass;
  const double jutting = extent.centre().x - for_side(anatomy.side, inverse(frame) * centre).x;
  const bool is_barred = is_tall && jutting > 8 * mm;
  extent.high.x -= is_barred ? 2.0 * jutting : 0.0;
  Reach reach = pinches ? pinching(extent, anatomy, 22 * mm)
                : is_tall && !is_barred
                    ? Reach{from_the_side(extent, anatomy.girth), Grip::grasp, 0.14}
                    : Reach{from_above(extent, anatomy.girth), Grip::grasp, 0.22};
  reach.wrist = frame * for_side(anatomy.side, reach.wrist);
  if (!pinches || obstruction_of(reach, simulation, object, anatomy) < 8 * mm) {
    return reach;
  }
  // In a heap or by a wall, it opens less, and comes from whichever side has the most room.
  double least = infinity;
  for (int turn = -165; turn <= 180; turn += 15) {
    const Pose turned{Vec3{0.0}, glm::angleAxis(heading + turn * degree, unit_y)};
    const Bounds seen = seen_from(turned);
    Reach other = pinching(seen, anatomy, 14 * mm);
    other.wrist = turned * for_side(anatomy.side, other.wrist);
    const double cost = obstruction_of(other, simulation, object, anatomy) + seen.size().z +
                        std::abs(turn) * 0.03 * mm;
    if (cost < least) {
      least = cost;
      reach = other;
    }
  }
  return reach;
}

}  // namespace prehend
