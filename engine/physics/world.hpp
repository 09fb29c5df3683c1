#pragma once

#include "physics/contact_log.hpp"
#include "physics/hand_contact_finder.hpp"
#include "physics/pair_finder.hpp"
#include "physics/simulated_pass.hpp"

namespace prehend {

/// No hand moves this far in a frame (22 m/s): its tracking has jumped, and it is shown afresh.
inline constexpr double jump_distance = 0.25;

struct Reflexes;

/// Hands and rigid bodies, stepped a frame at a time. The same calls give the same motion.
class World {
 public:
  explicit World(const Vec3& gravity);
  World(World&& other) noexcept;
  World& operator=(World&& other) noexcept;
  ~World();

  void add_body(BodyDefinition definition);
  /// Puts another body in its place, and wakes what is near.
  void replace_body(std::size_t number, BodyDefinition definition);
  void set_cutting(std::size_t number, bool is_cutting);
  /// Bodies at rest are not looked at again until something disturbs them, or this is called.
  void wake_all();

  /// Shows a hand at `pose`, or as near to it as the bodies allow.
  void show_hand(const Anatomy& anatomy, const HandPose& pose);
  void hide_hand(Side side);
  /// Where a shown hand is to be at the end of the next step. Call it once for each step.
  /// A hand that `has_jumped` there is shown afresh, unless it `holds` something or has not gone
  /// far from what it touches. Then it eases over, so that what it holds comes along and is not
  /// thrown.
  void move_hand(const Anatomy& anatomy, const HandPose& target, bool has_jumped, bool holds);
  /// Draws a hand back to where its arm lets it be, and out of whatever that puts it in.
  void draw_hand_to(Side side, const Vec3& wrist);
  /// Moves the hands at once, with the `held` bodies and all else that they bear.
  void carry_hands(const Pose& motion, std::span<const std::size_t> held);
  /// Whether a hand in that pose would be clear of every body.
  [[nodiscard]] bool has_room_for(const Anatomy& anatomy, const HandPose& pose) const;
  /// Whether the hand presses on any body.
  [[nodiscard]] bool is_touching(Side side) const;

  void step(const SimulationSettings& settings, std::span<const Pusher> pushers = {});

  /// At least all that overlap the box, in rising order.
  void find_bodies(const Bounds& box, std::vector<std::size_t>& found) const {
    colliders_.broad_phase.query(box, found);
  }
  /// Of the last substep.
  [[nodiscard]] std::span<const Push> pushes() const { return push_finder_.pushes(); }

  [[nodiscard]] const Vec3& gravity() const { return gravity_; }
  [[nodiscard]] std::span<const Body> bodies() const { return colliders_.bodies; }
  [[nodiscard]] const std::optional<HandBody>& hand(Side side) const {
    return colliders_.hands[side];
  }
  /// The hands', of the last substep, including those that were near but bore no force.
  [[nodiscard]] std::span<const Contact> contacts() const { return finder_.contacts(); }
  [[nodiscard]] const ContactLog& contact_log(Side side) const { return logs_[side]; }
  /// Likewise those between bodies.
  [[nodiscard]] std::span<const BodyPair* const> body_pairs() const { return pairs_.near_pairs(); }
  /// The one to blame, if something stayed where it was in the last step because its motion would
  /// not have been finite.
  [[nodiscard]] const std::optional<Collider>& fault() const { return fault_; }

 private:
  void drive_digits(Side side, const SimulationSettings& settings);
  void yield_to_fixed_bodies();
  void free_if_buried(Side side, const Vec3& last_position);

  Vec3 gravity_;
  Colliders colliders_;
  HandContactFinder finder_;
  PerSide<std::unique_ptr<Reflexes>> reflexes_;
  PerSide<ContactLog> logs_;
  PairFinder pairs_;
  PushFinder push_finder_;
  SimulatedPass simulated_pass_;
  std::optional<Collider> fault_;
  /// As the settings last asked.
  unsigned threads_ = 0;
  std::unique_ptr<Workers> workers_;
};

}  // namespace prehend
