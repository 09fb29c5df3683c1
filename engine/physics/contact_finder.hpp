#pragma once

#include "collision/broad_phase.hpp"
#include "physics/contact.hpp"
#include "physics/hand_body.hpp"

namespace prehend {

/// Everything that can collide.
struct Colliders {
  std::vector<Body> bodies;
  PerSide<std::optional<HandBody>> hands;
  /// Numbers the bodies as `bodies` does.
  BroadPhase broad_phase;
  /// The bodies that are jointed to another, rising.
  std::vector<std::size_t> children;

  [[nodiscard]] const Pose& pose_of(const Collider& collider) const {
    return collider.is_hand() ? hands[collider.side()]->pose().wrist
                              : bodies[collider.body()].pose();
  }
  [[nodiscard]] bool is_fixed(const Collider& collider) const {
    return !collider.is_hand() && bodies[collider.body()].is_fixed();
  }
};

/// Finds the contacts of the hands and of the bodies that are awake, and wakes what they touch. A
/// contact is taken up from as far away as its ends can move in a substep, so nothing tunnels.
class ContactFinder {
 public:
  void update(Colliders& colliders, const MaterialTable& materials);

  /// Drops what is remembered of a hand that has gone or jumped.
  void forget(Side side);

  /// Lets the hands pass through each other until they are next apart. One that appears inside the
  /// other could not be got out of it by pushing.
  void excuse_hands() { hands_are_excused_ = true; }

  [[nodiscard]] std::span<Contact> contacts() { return contacts_; }
  [[nodiscard]] std::span<const Contact> contacts() const { return contacts_; }

 private:
  void collide_hand(Side side);
  void collide_hand_with_body(Side side, std::size_t number);
  void collide_hand_with_itself(Side side);
  void collide_hands();
  void collide_pads(Side side_a, std::size_t pad_a, Side side_b, std::size_t pad_b, double margin);
  void wake(std::size_t number);
  void collide_body(std::size_t number);
  void collide_bodies(std::size_t number_a, std::size_t number_b);
  void add(Contact::End a, Contact::End b, const Surface& surface, std::span<const Touch> touches);
  void recall(std::span<Contact> fresh) const;
  [[nodiscard]] Surface surface_between(const BodyDefinition& a, const BodyDefinition& b) const;

  Colliders* colliders_ = nullptr;
  const MaterialTable* materials_ = nullptr;
  bool hands_are_excused_ = false;
  ManifoldFinder manifolds_;
  std::vector<Contact> contacts_;
  std::vector<Contact> previous_;
  /// The keys of `previous_` with their places in it, sorted.
  std::vector<std::pair<std::uint64_t, std::size_t>> previous_keys_;
  std::vector<std::size_t> awake_;
  std::vector<bool> is_done_;
  std::vector<std::size_t> nearby_;
  std::vector<std::size_t> near_pieces_;
};

}  // namespace prehend
