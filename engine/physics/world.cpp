#include "physics/world.hpp"

#include "physics/carrying.hpp"
#include "physics/driven_pass.hpp"
#include "physics/reflexes.hpp"

namespace prehend {
namespace {

/// Deeper overlaps are undone by the driven pass, where contacts would throw things.
constexpr double buried_depth = 4.0 * millimetre;

bool is_with_body(const Contact& contact, Side side) {
  return contact.a.collider == Collider::of_hand(side) && !contact.b.collider.is_hand();
}

}  // namespace

World::World(const Vec3& gravity)
    : gravity_{gravity}, reflexes_{std::make_unique<Reflexes>(), std::make_unique<Reflexes>()} {}
World::World(World&& other) noexcept = default;
World& World::operator=(World&& other) noexcept = default;
World::~World() = default;

void World::add_body(BodyDefinition definition) {
  if (definition.joint && definition.joint->parent) {
    const Body& parent = colliders_.bodies[*definition.joint->parent];
    definition.joint->is_mounted = parent.is_fixed() || parent.is_mounted();
  }
  colliders_.broad_phase.add(colliders_.bodies.emplace_back(std::move(definition)).bounds());
  pairs_.note_body(colliders_, colliders_.bodies.size() - 1);
}

void World::replace_body(std::size_t number, BodyDefinition definition) {
  Body& body = colliders_.bodies[number];
  Bounds changed = body.bounds();
  pairs_.note_body(colliders_, number);
  body = Body{std::move(definition)};
  changed.add(body.bounds());
  colliders_.broad_phase.move(number, body.bounds());
  pairs_.note_body(colliders_, number);
  for (Body& other : colliders_.bodies) {
    if (other.bounds().overlaps(changed, 2.0 * millimetre)) {
      other.wake();
    }
  }
}

void World::set_cutting(std::size_t number, bool is_cutting) {
  if (Body& body = colliders_.bodies[number]; body.is_cutting() != is_cutting) {
    body.set_cutting(is_cutting);
    pairs_.note_body(colliders_, number);
  }
}

void World::wake_all() {
  pairs_.invalidate();
  for (Body& body : colliders_.bodies) {
    body.wake();
  }
}

void World::show_hand(const Anatomy& anatomy, const HandPose& pose) {
  finder_.forget(anatomy.side);
  reflexes_[anatomy.side]->controller = {};
  logs_[anatomy.side] = {};
  HandBody& hand = colliders_.hands[anatomy.side].emplace(anatomy, pose);
  resolve_overlap(hand, colliders_, pose.wrist.position + unit_y);
  finder_.excuse_hands();
}

void World::hide_hand(Side side) {
  finder_.forget(side);
  logs_[side] = {};
  colliders_.hands[side].reset();
}

bool World::has_room_for(const Anatomy& anatomy, const HandPose& pose) const {
  return !overlaps_bodies(HandBody{anatomy, pose}, colliders_);
}

bool World::is_touching(Side side) const {
  const std::span<const Contact> contacts = finder_.contacts();
  return std::any_of(contacts.begin(), contacts.end(), [&](const Contact& contact) {
    return contact.force > 0.0 && is_with_body(contact, side);
  });
}

void World::move_hand(const Anatomy& anatomy, const HandPose& target, bool has_jumped, bool holds) {
  HandBody& hand = colliders_.hands[anatomy.side].value();
  if (hand.anatomy() != anatomy) {
    hand.resize(anatomy);
  }
  const bool is_near =
      glm::distance(target.wrist.position, hand.target().wrist.position) <= jump_distance;
  if (!has_jumped && is_near) {
    hand.follow(target);
  } else if (holds || (is_near && is_touching(anatomy.side))) {
    hand.ease_to(target);
  } else {
    show_hand(anatomy, target);
  }
}

void World::draw_hand_to(Side side, const Vec3& wrist) {
  HandBody& hand = colliders_.hands[side].value();
  const Pose before = hand.pose().wrist;
  hand.place({{wrist, before.rotation}, hand.pose().angles});
  resolve_overlap(hand, colliders_, before.position);
}

void World::carry_hands(const Pose& motion, std::span<const std::size_t> held) {
  for (const std::size_t body :
       borne_bodies(colliders_, finder_.contacts(), pairs_.near_pairs(), held)) {
    colliders_.bodies[body].carry(motion);
  }
  for (const Side side : both_sides) {
    if (colliders_.hands[side]) {
      colliders_.hands[side]->carry(motion);
    }
  }
}

void World::drive_digits(Side side, const SimulationSettings& settings) {
  auto& [sensor, controller] = *reflexes_[side];
  const Senses& senses =
      sensor.sense({colliders_, finder_.contacts(), body_pairs(), settings.materials, gravity_},
                   side, {controller.grasped(), controller.is_carrying()});
  HandBody& hand = *colliders_.hands[side];
  hand.drive(controller.update(hand.anatomy(), senses, settings.grip));
}

void World::yield_to_fixed_bodies() {
  // Twice over, so that the hand also yields into a corner between two surfaces.
  for (int pass = 0; pass < 2; ++pass) {
    for (const Contact& contact : finder_.contacts()) {
      if (colliders_.is_fixed(contact.b.collider)) {
        colliders_.hands[contact.a.collider.side()]->yield_to(contact.touch.normal,
                                                              contact.touch.gap);
      }
    }
  }
}

void World::free_if_buried(Side side, const Vec3& last_position) {
  const std::span<const Contact> contacts = finder_.contacts();
  if (std::any_of(contacts.begin(), contacts.end(), [&](const Contact& contact) {
        return contact.touch.gap < -buried_depth && is_with_body(contact, side);
      })) {
    resolve_overlap(*colliders_.hands[side], colliders_, last_position);
  }
}

void World::step(const SimulationSettings& settings, std::span<const Pusher> pushers) {
  if (!workers_ || threads_ != settings.threads) {
    threads_ = settings.threads;
    workers_ = std::make_unique<Workers>(threads_);
  }
  fault_.reset();
  PerSide<Vec3> last_positions;
  for (const Side side : both_sides) {
    if (colliders_.hands[side]) {
      last_positions[side] = colliders_.hands[side]->pose().wrist.position;
      logs_[side].begin_frame();
      drive_digits(side, settings);
    }
  }
  for (int substep = 0; substep < substeps_per_frame; ++substep) {
    for (const Side side : both_sides) {
      if (std::optional<HandBody>& hand = colliders_.hands[side]) {
        hand->plan(substep, settings);
      }
    }
    push_finder_.update(pushers, substep, colliders_.broad_phase, colliders_.bodies);
    pairs_.follow_bodies(colliders_);
    finder_.update(colliders_, settings.materials);
    pairs_.update(colliders_, finder_.contacts(), settings.materials, *workers_);
    yield_to_fixed_bodies();
    if (const std::optional<Collider> fault =
            simulated_pass_.run(colliders_, {finder_.contacts(), pairs_, push_finder_.pushes()},
                                gravity_, settings, *workers_)) {
      fault_ = fault_.value_or(*fault);
    }
    for (const Side side : both_sides) {
      logs_[side].add_substep(side, finder_.contacts());
    }
  }
  for (const Side side : both_sides) {
    free_if_buried(side, last_positions[side]);
  }
}

}  // namespace prehend
