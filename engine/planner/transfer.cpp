#include "planner/transfer.hpp"

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

/// Metres. With so much room round it, a thing may be dropped.
constexpr double ample_room = 25.0 * mm;
/// Metres, over what is in the way.
constexpr double headroom = 12.0 * mm;
/// Seconds.
constexpr double closing_time = 0.2;
constexpr double opening_time = 0.12;
/// The share of a stroke after which the next begins, where they round a corner.
constexpr double cornering = 0.6;

Pose raised(const Pose& pose, double rise) {
  return Pose{rise * unit_y} * pose;
}

}  // namespace

Transfer::Transfer(const Target& target, const Bounds& goal)
    : target_{target},
      goal_{goal},
      clearance_{target, 0.3 + glm::distance(goal.centre(), target.body.centre()) +
                             largest(goal.size()) / 2.0} {
  const double step = std::max(target.width / 5.0, largest(goal.size()) / 64.0);
  const Vec3 count = glm::floor(goal.size() / step) + 1.0;
  std::vector<Place> found;
  for (int x = 0; x < count.x; ++x) {
    for (int z = 0; z < count.z; ++z) {
      const Vec3 shift = goal.centre() - target.body.centre() +
                         step * Vec3{x - (count.x - 1.0) / 2.0, 0.0, z - (count.z - 1.0) / 2.0};
      if (const double room = clearance_.room_for_target({shift}, ample_room); room > 0.0) {
        found.push_back({shift, room});
      }
    }
  }
  const auto cost = [](const Place& place) {
    return glm::length(place.shift) + (place.room < ample_room ? 1.0 : 0.0);
  };
  std::stable_sort(found.begin(), found.end(), [&](auto& a, auto& b) { return cost(a) < cost(b); });
  for (const Place& place : found) {
    if (places_.size() < 12 &&
        std::none_of(places_.begin(), places_.end(), [&](const Place& other) {
          return glm::distance(other.shift, place.shift) < target.width;
        })) {
      places_.push_back(roomiest_near(place, step));
    }
  }
}

Transfer::Place Transfer::roomiest_near(Place place, double step) const {
  for (int round = 0; round < 12 && place.room < ample_room; ++round) {
    const Vec3 from = place.shift;
    for (int turn = 0; turn < 8; ++turn) {
      const Vec3 shift = from + glm::angleAxis(turn * pi / 4.0, unit_y) * unit_x * step;
      const Vec3 centre = target_.body.centre() + shift;
      // What it is to stand on does not count.
      const double room = clearance_.room_for_target({shift + 5.0 * mm * unit_y}, ample_room);
      place =
          room > place.room && goal_.overlaps({centre, centre}, 0.0) ? Place{shift, room} : place;
    }
    step *= place.shift == from ? 0.5 : 1.0;
  }
  return place;
}

std::optional<double> Transfer::height_between(const HandPose& from, const HandPose& to,
                                               bool carries) const {
  const double way = glm::distance(from.wrist.position, to.wrist.position);
  const int stops = static_cast<int>(way / 0.02) + 1;
  const double top = std::max(from.wrist.position.y, to.wrist.position.y);
  const auto is_clear = [&](double rise, int stop) {
    HandPose pose = interpolate(from, to, static_cast<double>(stop) / stops);
    pose.wrist.position.y = top + rise;
    return clearance_.is_clear(target_.side, pose,
                               {carries ? -infinity : headroom, headroom, headroom}) &&
           (!carries ||
            clearance_.room_for_target(pose.wrist * inverse(from.wrist), headroom) >= headroom);
  };
  int steps = 0;
  for (int stop = 0; stop <= stops; ++stop) {
    while (!is_clear(0.01 * steps, stop)) {
      if (++steps > 40) {
        return std::nullopt;
      }
    }
  }
  return top + 0.01 * steps;
}

bool Transfer::reach(const HandMove& grasp, Performance& performance) const {
  HandPose before{Pose{-0.35 * grasp.approach} * grasp.wrist, grasp.open};
  if (const std::optional<HandPose> now = performance.goal()) {
    const std::optional<double> height = height_between(*now, before, false);
    if (!height) {
      return false;
    }
    performance.move(raised(now->wrist, *height - now->wrist.position.y), cornering);
    const Pose over = raised(before.wrist, *height - before.wrist.position.y);
    performance.stroke({over, grasp.open}, brisk_time(performance.goal()->wrist, over), cornering);
    performance.move(before.wrist, cornering);
  } else {
    performance.stroke({Pose{-grasp.approach} * grasp.wrist, grasp.open}, 0.1);
  }
  performance.stroke({grasp.wrist, grasp.open},
                     1.5 * brisk_time(performance.goal()->wrist, grasp.wrist), 0.85);
  performance.stroke({grasp.wrist, grasp.closed}, closing_time);
  return true;
}

// It has shifted in the hand, so the hand is aimed by where it now is.
void Transfer::insert(const Place& place, double rise, Performance& performance) const {
  const auto aimed = [&](double height) {
    const Body& body = performance.simulation().world().bodies()[target_.number];
    return Pose{place.shift + height * unit_y} * target_.body.pose() * inverse(body.pose()) *
           performance.goal()->wrist;
  };
  double mouth = 0.0;
  while (mouth < rise && clearance_.room_for_target({place.shift + mouth * unit_y},
                                                    2.0 * place.room) < 2.0 * place.room) {
    mouth += 2.0 * mm;
  }
  performance.move(aimed(mouth + 3.0 * mm));
  performance.play(0.04);
  const Pose within = aimed(0.3 * mouth);
  performance.stroke({within, performance.goal()->angles},
                     2.0 * brisk_time(performance.goal()->wrist, within));
}

bool Transfer::is_alone_in_hand(const Performance& performance) const {
  const std::span<const Contact> contacts = performance.simulation().world().contacts();
  const auto is_pressed = [](const Contact& contact) {
    return contact.force > 0.0 && !contact.b.collider.is_hand();
  };
  const auto is_target = [&](const Contact& contact) {
    return contact.b.collider == Collider::of_body(target_.number);
  };
  return std::ranges::any_of(contacts,
                             [&](auto& each) { return is_pressed(each) && is_target(each); }) &&
         std::ranges::none_of(contacts,
                              [&](auto& each) { return is_pressed(each) && !is_target(each); });
}

bool Transfer::perform(const HandMove& grasp, Performance& performance) const {
  const auto place = std::find_if(places_.begin(), places_.end(), [&](const Place& each) {
    return each.room >= ample_room ||
           clearance_.is_clear(grasp.side, {Pose{each.shift} * grasp.wrist, grasp.open},
                               {.target = -infinity});
  });
  if (place == places_.end()) {
    return false;
  }
  const Pose there = Pose{place->shift} * grasp.wrist;
  const std::optional<double> height =
      height_between({grasp.wrist, grasp.open}, {there, grasp.open}, true);
  if (!height || !reach(grasp, performance)) {
    return false;
  }
  const Pose over = raised(there, *height - there.position.y);
  const bool is_dropped = place->room >= ample_room;
  performance.move(raised(grasp.wrist, *height - grasp.wrist.position.y), cornering);
  if (glm::distance(performance.simulation().world().bodies()[target_.number].centre(),
                    target_.body.centre()) < 3.0 * mm) {
    return false;
  }
  performance.move(over, is_dropped ? 0.85 : 1.0);
  if (!is_alone_in_hand(performance)) {
    return false;
  }
  if (!is_dropped) {
    insert(*place, *height - there.position.y, performance);
  }
  performance.stroke({performance.goal()->wrist, grasp.open}, opening_time);
  if (is_dropped) {
    performance.play(0.06);
  } else {
    performance.move(Pose{-0.35 * grasp.approach} * performance.goal()->wrist);
  }
  const Body& body = performance.simulation().world().bodies()[target_.number];
  const Vec3 landing{body.centre().x, is_dropped ? goal_.centre().y : body.centre().y,
                     body.centre().z};
  return goal_.overlaps({landing, landing}, 0.0) && !is_alone_in_hand(performance);
}

}  // namespace prehend
