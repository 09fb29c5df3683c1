#include "physics/hand_contact_finder.hpp"

#include "physics/materials.hpp"
#include "physics/nail.hpp"

namespace prehend {
namespace {

/// Added to the ends' reach, for the speed that they may gain within the substep.
constexpr double hand_margin = 1.5 * millimetre;
/// Flesh presses this far into flesh before it pushes, as tracked fingers side by side do.
constexpr double skin_give = 5.0 * millimetre;

constexpr std::size_t most_fixed_contacts_of_pad = 6;
/// Stands for a piece, where a nail meets the body as a whole.
constexpr std::uint32_t whole_rim = 4095;

/// Neighbouring fingers can meet each other, and the thumb any finger. Their roots cannot move
/// apart, and are left out.
bool can_meet(const HandCollider& a, const HandCollider& b) {
  const Bone first = a.ends[0].bone;
  const Bone second = b.ends[0].bone;
  if (a.kind != HandCollider::Kind::phalanx || b.kind != HandCollider::Kind::phalanx ||
      digit_of(first) == digit_of(second)) {
    return false;
  }
  return digit_of(first) == thumb || first != proximal_of(digit_of(first)) ||
         second != proximal_of(digit_of(second));
}

/// How a capsule's radius grows along its axis, at a point of that.
Vec3 taper_at(const Convex& capsule, const Vec3& point) {
  const auto& [start, end] = capsule.axis();
  const double fraction = nearest_fraction(start, end, point);
  return fraction > 1e-9 && fraction < 1.0 - 1e-9
             ? (end - start) * (capsule.radius_at(end) - capsule.radius_at(start)) /
                   length_squared(end - start)
             : Vec3{0.0};
}

}  // namespace

void HandContactFinder::forget(const Collider& collider) {
  std::erase_if(contacts_, [&](const Contact& contact) {
    return contact.a.collider == collider || contact.b.collider == collider;
  });
}

void HandContactFinder::update(const Colliders& colliders, const MaterialTable& materials) {
  colliders_ = &colliders;
  materials_ = &materials;
  previous_.swap(contacts_);
  contacts_.clear();
  previous_keys_.clear();
  for (std::size_t i = 0; i < previous_.size(); ++i) {
    if (previous_[i].force > 0.0) {
      previous_keys_.emplace_back(previous_[i].key(), i);
    }
  }
  std::sort(previous_keys_.begin(), previous_keys_.end());

  for (const Side side : both_sides) {
    if (const std::optional<HandBody>& hand = colliders.hands[side]) {
      colliders.broad_phase.query(hand->bounds().widened(hand->reach() + hand_margin), nearby_);
      for (const std::size_t number : nearby_) {
        if (!colliders.bodies[number].is_fixed()) {
          collide_hand_with_body(side, number);
        }
      }
      collide_hand_with_fixed(side);
      collide_hand_with_itself(side);
    }
  }
  if (colliders.hands.left && colliders.hands.right) {
    collide_hands();
  }
}

void HandContactFinder::collide_hand_with_body(Side side, std::size_t number) {
  const HandBody& hand = *colliders_->hands[side];
  const Body& body = colliders_->bodies[number];
  const BodyDefinition& definition = body.definition();
  const double shared_margin = hand_margin + hand.reach() + body.reach();
  const Surface surface = overridden(materials_->between(Material::skin, definition.material),
                                     definition.friction, std::nullopt);
  for (std::uint32_t pad = 0; pad < hand.pads().size(); ++pad) {
    const Convex& shape = hand.pads()[pad].shape;
    const double margin = shared_margin + hand.pads()[pad].reach;
    if (!shape.bounds().overlaps(body.bounds(), margin)) {
      continue;
    }
    if (definition.soft) {
      collide_pad_with_soft({Collider::of_hand(side), pad}, number, {surface.friction, 0.0},
                            margin);
    } else {
      body.visit_near({&shape}, margin, [&](const Convex& piece, Index index) {
        const Contact::End a{Collider::of_hand(side), pad};
        const Contact::End b{Collider::of_body(number), index};
        add(a, b, surface,
            manifolds_.find({&shape}, body.placed(piece), margin,
                            &hints_.of(Contact::key_of(a, b))));
      });
    }
    if (const auto nail =
            has_nail(hand.capsules()[pad]) ? nail_touch(shape, body, margin) : std::nullopt;
        nail && nail->can_catch) {
      add({Collider::of_hand(side), pad}, {Collider::of_body(number), whole_rim}, surface,
          {&nail->touch, 1});
    }
  }
}

void HandContactFinder::collide_pad_with_soft(const Contact::End& pad, std::size_t number,
                                              const Surface& surface, double margin) {
  const HandBody& hand = *colliders_->hands[pad.collider.side()];
  const Body& body = colliders_->bodies[number];
  const auto [start, end] = body.in_own_frame(hand.pads()[pad.piece].shape);
  const std::span<const SoftTouch> found =
      soft_toucher_.capsule_touches(*body.soft(), start, end, margin, SoftToucher::Wanted::all);
  for (const SoftTouch& each : found) {
    const ContactPoint touch = body.to_world(each.touch);
    contacts_.push_back({.a = {pad.collider, pad.piece, hand.bone_at(pad.piece, touch.point)},
                         .b = {Collider::of_body(number)},
                         .touch = touch,
                         .surface = surface,
                         .place = body.soft()->at_rest(each.on_soft),
                         .on_soft = each.on_soft});
  }
  if (!found.empty()) {
    recall(std::span{contacts_}.last(found.size()));
  }
}

// Fixed things belong to the driven pass, in which the hand slides freely.
void HandContactFinder::collide_hand_with_fixed(Side side) {
  const HandBody& hand = *colliders_->hands[side];
  std::erase_if(nearby_,
                [&](std::size_t number) { return !colliders_->bodies[number].is_fixed(); });
  for (std::uint32_t pad = 0; pad < hand.pads().size() && !nearby_.empty(); ++pad) {
    const PlacedConvex placed{&hand.pads()[pad].shape};
    const double margin = hand_margin + hand.reach() + hand.pads()[pad].reach;
    patches_.clear();
    for (const std::size_t number : nearby_) {
      const Body& body = colliders_->bodies[number];
      if (placed.shape->bounds().overlaps(body.bounds(), margin)) {
        body.visit_near(placed, margin, [&](const Convex& part, Index /*index*/) {
          patches_.add_part(placed, body.placed(part), static_cast<std::uint32_t>(number), margin);
        });
      }
    }
    patches_.join_parts(placed, margin);
    const auto found = patches_.best(most_fixed_contacts_of_pad);
    for (std::size_t i = 0; i < nearby_.size() && !found.empty(); ++i) {
      touches_.clear();
      for (const auto& [touch, owner] : found) {
        if (owner == nearby_[i]) {
          touches_.push_back(touch);
        }
      }
      add({Collider::of_hand(side), pad}, {Collider::of_body(nearby_[i])}, {0.0, 0.0}, touches_);
    }
  }
}

void HandContactFinder::collide_hand_with_itself(Side side) {
  const HandBody& hand = *colliders_->hands[side];
  const std::span<const HandCollider> capsules = hand.capsules();
  for (std::size_t a = 0; a < capsules.size(); ++a) {
    for (std::size_t b = a + 1; b < capsules.size(); ++b) {
      if (can_meet(capsules[a], capsules[b])) {
        collide_pads(side, a, side, b, 0.0);
      }
    }
  }
}

void HandContactFinder::collide_hands() {
  const HandBody& left = *colliders_->hands.left;
  const HandBody& right = *colliders_->hands.right;
  const double margin = left.reach() + right.reach();
  const auto first = static_cast<std::ptrdiff_t>(contacts_.size());
  if (left.bounds().overlaps(right.bounds(), margin + hand_margin)) {
    for (std::size_t a = 0; a < left.pads().size(); ++a) {
      for (std::size_t b = 0; b < right.pads().size(); ++b) {
        collide_pads(Side::left, a, Side::right, b, margin);
      }
    }
  }
  hands_are_excused_ = hands_are_excused_ && std::any_of(contacts_.begin() + first, contacts_.end(),
                                                         [](const Contact& each) {
                                                           return each.touch.gap < -hand_margin;
                                                         });
  if (hands_are_excused_) {
    contacts_.erase(contacts_.begin() + first, contacts_.end());
  }
}

// Skin slides on skin: with friction, fingers would lock where the tracked ones do not.
void HandContactFinder::collide_pads(Side side_a, std::size_t pad_a, Side side_b, std::size_t pad_b,
                                     double margin) {
  const HandBody::Pad& a = colliders_->hands[side_a]->pads()[pad_a];
  const HandBody::Pad& b = colliders_->hands[side_b]->pads()[pad_b];
  margin += a.reach + b.reach + hand_margin / 2.0 - skin_give;
  if (!a.shape.bounds().overlaps(b.shape.bounds(), margin)) {
    return;
  }
  if (const std::optional<Separation> nearest = separation({&a.shape}, {&b.shape}, margin)) {
    // Were the normal square to the axes, a digit could slide up a taper for nothing, and wedge.
    const Vec3 normal = glm::normalize(nearest->normal + taper_at(a.shape, nearest->on_a) -
                                       taper_at(b.shape, nearest->on_b));
    const ContactPoint touch{(nearest->on_a + nearest->on_b) / 2.0, normal,
                             nearest->gap + skin_give};
    add({Collider::of_hand(side_a), static_cast<std::uint32_t>(pad_a)},
        {Collider::of_hand(side_b), static_cast<std::uint32_t>(pad_b)}, {0.0, 0.0}, {&touch, 1});
  }
}

void HandContactFinder::add(Contact::End a, Contact::End b, const Surface& surface,
                            std::span<const ContactPoint> touches) {
  if (touches.empty()) {
    return;
  }
  const Pose to_b = inverse(colliders_->pose_of(b.collider));
  for (const ContactPoint& touch : touches) {
    for (Contact::End* end : {&a, &b}) {
      if (end->collider.is_hand()) {
        end->bone = colliders_->hands[end->collider.side()]->bone_at(end->piece, touch.point);
      }
    }
    contacts_.push_back({a, b, touch, surface, to_b * touch.point});
  }
  recall(std::span{contacts_}.last(touches.size()));
}

// Each contact that bore a load passes it on to the nearest of the same two shapes' new contacts.
void HandContactFinder::recall(std::span<Contact> fresh) const {
  const std::uint64_t key = fresh.front().key();
  for (auto entry = std::lower_bound(previous_keys_.begin(), previous_keys_.end(),
                                     std::pair{key, std::size_t{0}});
       entry != previous_keys_.end() && entry->first == key; ++entry) {
    const Contact& old = previous_[entry->second];
    Contact& successor = *std::min_element(fresh.begin(), fresh.end(), [&](auto& p, auto& q) {
      return length_squared(p.place - old.place) < length_squared(q.place - old.place);
    });
    successor.shear += old.shear;
    successor.twist += old.twist;
    successor.force += old.force;
    successor.friction_force += old.friction_force;
    successor.impact_speed = std::max(successor.impact_speed, old.impact_speed);
  }
}

}  // namespace prehend
