#include "physics/contact_finder.hpp"

#include <glm/matrix.hpp>

namespace prehend {
namespace {

/// Added to the ends' reach, for the speed that they may gain within the substep.
constexpr double hand_margin = 1.5 * millimetre;
constexpr double body_margin = 1.0 * millimetre;
/// Flesh presses this far into flesh before it pushes, as tracked fingers side by side do.
constexpr double skin_give = 5.0 * millimetre;

Bounds widened(const Bounds& bounds, double margin) {
  return {bounds.low - margin, bounds.high + margin};
}

/// A body's own friction, if it has one, stands in all its contacts.
Surface overridden(Surface surface, std::optional<double> a, std::optional<double> b) {
  if (a || b) {
    surface.friction = std::min(a.value_or(infinity), b.value_or(infinity));
  }
  return surface;
}

/// Neighbouring fingers can meet each other, and the thumb any finger. Their roots cannot move
/// apart, and are left out.
bool can_meet(const FleshCapsule& a, const FleshCapsule& b) {
  const Bone first = a.ends[0].bone;
  const Bone second = b.ends[0].bone;
  if (a.kind != FleshCapsule::Kind::phalanx || b.kind != FleshCapsule::Kind::phalanx ||
      digit_of(first) == digit_of(second)) {
    return false;
  }
  return digit_of(first) == thumb || first != proximal_of(digit_of(first)) ||
         second != proximal_of(digit_of(second));
}

}  // namespace

void ContactFinder::forget(Side side) {
  std::erase_if(contacts_, [hand = Collider::of_hand(side)](const Contact& contact) {
    return contact.a.collider == hand || contact.b.collider == hand;
  });
}

void ContactFinder::update(Colliders& colliders, const MaterialTable& materials) {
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

  awake_.clear();
  is_done_.assign(colliders.bodies.size(), false);
  for (std::size_t number = 0; number < colliders.bodies.size(); ++number) {
    if (const Body& body = colliders.bodies[number]; body.is_awake()) {
      awake_.push_back(number);
      colliders.broad_phase.move(number, widened(body.bounds(), body.reach()));
    }
  }
  for (const Side side : both_sides) {
    if (colliders.hands[side]) {
      collide_hand(side);
    }
  }
  if (colliders.hands.left && colliders.hands.right) {
    collide_hands();
  }
  // The list grows as bodies are woken.
  for (std::size_t next = 0; next < awake_.size();) {
    collide_body(awake_[next++]);
  }
}

void ContactFinder::collide_hand(Side side) {
  const HandBody& hand = *colliders_->hands[side];
  colliders_->broad_phase.query(widened(hand.bounds(), hand.reach() + hand_margin), nearby_);
  for (const std::size_t number : nearby_) {
    collide_hand_with_body(side, number);
  }
  collide_hand_with_itself(side);
}

void ContactFinder::collide_hand_with_body(Side side, std::size_t number) {
  const HandBody& hand = *colliders_->hands[side];
  const Body& body = colliders_->bodies[number];
  const BodyDefinition& definition = body.definition();
  const double shared_margin = hand_margin + hand.reach() + body.reach();
  // Fixed things belong to the driven pass, in which the hand slides freely.
  const Surface surface = body.is_fixed()
                              ? Surface{0.0, 0.0}
                              : overridden(materials_->between(Material::skin, definition.material),
                                           definition.friction, std::nullopt);
  for (std::uint32_t pad = 0; pad < hand.pads().size(); ++pad) {
    const Convex& shape = hand.pads()[pad].shape;
    const double margin = shared_margin + hand.pads()[pad].reach;
    if (!shape.bounds().overlaps(body.bounds(), margin)) {
      continue;
    }
    Bounds local;
    for (const Vec3& end : {shape.axis().start, shape.axis().end}) {
      local.add((end - body.pose().position) * body.rotation(), shape.largest_radius());
    }
    for (std::uint32_t piece = 0; piece < definition.shape->pieces.size(); ++piece) {
      if (definition.shape->pieces[piece].bounds().overlaps(local, margin)) {
        add({Collider::of_hand(side), pad}, {Collider::of_body(number), piece}, surface,
            manifolds_.find({&shape}, body.piece(piece), margin));
      }
    }
  }
}

void ContactFinder::collide_hand_with_itself(Side side) {
  const HandBody& hand = *colliders_->hands[side];
  const std::span<const FleshCapsule> flesh = hand.flesh();
  for (std::size_t a = 0; a < flesh.size(); ++a) {
    for (std::size_t b = a + 1; b < flesh.size(); ++b) {
      if (can_meet(flesh[a], flesh[b])) {
        collide_pads(side, a, side, b, 0.0);
      }
    }
  }
}

void ContactFinder::collide_hands() {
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
void ContactFinder::collide_pads(Side side_a, std::size_t pad_a, Side side_b, std::size_t pad_b,
                                 double margin) {
  const HandBody::Pad& a = colliders_->hands[side_a]->pads()[pad_a];
  const HandBody::Pad& b = colliders_->hands[side_b]->pads()[pad_b];
  margin += a.reach + b.reach + hand_margin / 2.0 - skin_give;
  if (!a.shape.bounds().overlaps(b.shape.bounds(), margin)) {
    return;
  }
  if (const std::optional<Separation> nearest = separation({&a.shape}, {&b.shape}, margin)) {
    const Touch touch{(nearest->on_a + nearest->on_b) / 2.0, nearest->normal,
                      nearest->gap + skin_give};
    add({Collider::of_hand(side_a), static_cast<std::uint32_t>(pad_a)},
        {Collider::of_hand(side_b), static_cast<std::uint32_t>(pad_b)}, {0.0, 0.0}, {&touch, 1});
  }
}

void ContactFinder::wake(std::size_t number) {
  if (Body& body = colliders_->bodies[number]; !body.is_awake() && !body.is_fixed()) {
    body.wake();
    awake_.push_back(number);
  }
}

void ContactFinder::collide_body(std::size_t number) {
  const Body& body = colliders_->bodies[number];
  for (const std::size_t child : colliders_->children) {
    if (const std::size_t parent = *colliders_->bodies[child].parent();
        parent == number || child == number) {
      wake(parent);
      wake(child);
    }
  }
  is_done_[number] = true;
  colliders_->broad_phase.query(widened(body.bounds(), body.reach() + body_margin), nearby_);
  for (const std::size_t other : nearby_) {
    if (colliders_->bodies[other].is_fixed()) {
      collide_bodies(number, other);
    } else if (!is_done_[other]) {
      collide_bodies(std::min(number, other), std::max(number, other));
    }
  }
}

Surface ContactFinder::surface_between(const BodyDefinition& a, const BodyDefinition& b) const {
  return overridden(materials_->between(a.material, b.material), a.friction, b.friction);
}

void ContactFinder::collide_bodies(std::size_t number_a, std::size_t number_b) {
  const Body& a = colliders_->bodies[number_a];
  const Body& b = colliders_->bodies[number_b];
  const double margin = body_margin + a.reach() + b.reach();
  const bool cuts = (a.is_cutting() && b.definition().can_be_cut) ||
                    (b.is_cutting() && a.definition().can_be_cut);
  const bool is_mounted = (a.definition().joint && b.is_fixed()) || b.parent() == number_a;
  if (!a.bounds().overlaps(b.bounds(), margin) || cuts || is_mounted) {
    return;
  }
  const std::vector<Convex>& pieces_a = a.definition().shape->pieces;
  const std::vector<Convex>& pieces_b = b.definition().shape->pieces;
  const Bounds a_from_b = b.in_own_frame(a.bounds());
  near_pieces_.clear();
  for (std::size_t piece = 0; piece < pieces_b.size(); ++piece) {
    if (pieces_b[piece].bounds().overlaps(a_from_b, margin)) {
      near_pieces_.push_back(piece);
    }
  }
  const Surface surface = surface_between(a.definition(), b.definition());
  const Mat3 rotation = glm::transpose(b.rotation()) * a.rotation();
  const Vec3 translation = (a.pose().position - b.pose().position) * b.rotation();
  for (std::uint32_t piece_a = 0; piece_a < pieces_a.size(); ++piece_a) {
    const Bounds local = pieces_a[piece_a].bounds().moved(rotation, translation);
    for (const std::size_t piece_b : near_pieces_) {
      if (pieces_b[piece_b].bounds().overlaps(local, margin)) {
        add({Collider::of_body(number_a), piece_a},
            {Collider::of_body(number_b), static_cast<std::uint32_t>(piece_b)}, surface,
            manifolds_.find(a.piece(piece_a), b.piece(piece_b), margin));
      }
    }
  }
}

void ContactFinder::add(Contact::End a, Contact::End b, const Surface& surface,
                        std::span<const Touch> touches) {
  if (touches.empty()) {
    return;
  }
  const Pose to_b = inverse(colliders_->pose_of(b.collider));
  for (const Touch& touch : touches) {
    for (Contact::End* end : {&a, &b}) {
      if (end->collider.is_hand()) {
        end->bone = colliders_->hands[end->collider.side()]->bone_at(end->piece, touch.point);
      } else {
        wake(end->collider.body());
      }
    }
    contacts_.push_back({a, b, touch, surface, to_b * touch.point});
  }
  recall(std::span{contacts_}.last(touches.size()));
}

// Each contact that bore a load passes it on to the nearest of the same two shapes' new contacts.
void ContactFinder::recall(std::span<Contact> fresh) const {
  const std::uint64_t key = fresh.front().key();
  for (auto entry = std::lower_bound(previous_keys_.begin(), previous_keys_.end(),
                                     std::pair{key, std::size_t{0}});
       entry != previous_keys_.end() && entry->first == key; ++entry) {
    const Contact& old = previous_[entry->second];
    Contact& heir = *std::min_element(fresh.begin(), fresh.end(), [&](auto& p, auto& q) {
      return length_squared(p.place - old.place) < length_squared(q.place - old.place);
    });
    heir.shear += old.shear;
    heir.twist += old.twist;
    heir.force += old.force;
    heir.impact_speed = std::max(heir.impact_speed, old.impact_speed);
  }
}

}  // namespace prehend
