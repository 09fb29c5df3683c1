#pragma once

#include "physics/body_pair.hpp"
#include "physics/colliders.hpp"
#include "solver/workers.hpp"

namespace prehend {

/// Finds the contacts between bodies, from those that are awake, and wakes what they touch. A
/// contact is taken up from as far as its ends can move in a substep, or be shoved by others.
class PairFinder {
 public:
  /// Call it once the body is in `colliders`, and again whenever it is replaced or changes what it
  /// collides with.
  void note_body(const Colliders& colliders, std::size_t number);
  /// For when the materials change.
  void invalidate();

  /// Brings the broad phase up to date. Call it at each substep, before the hands' contacts are
  /// found.
  void follow_bodies(Colliders& colliders);
  void update(Colliders& colliders, std::span<const Contact> hand_contacts,
              const MaterialTable& materials, Workers& workers);

  /// The pairs that were near in the last substep, in an order that the workers have no say in.
  [[nodiscard]] std::span<BodyPair* const> near_pairs() const { return near_; }
  /// m. How much farther than its own reach the body's contacts were looked for, besides the
  /// margin.
  [[nodiscard]] double shove_of(std::size_t body) const { return surroundings_[body].shove; }
  /// Of a body that was awake in the last substep.
  [[nodiscard]] std::span<const BodyContact> fixed_contacts_of(std::size_t body) const {
    return surroundings_[body].with_fixed->contacts;
  }

 private:
  struct KeptPair : BodyPair {
    /// The last substep and wave in which it was updated, and the last substep in which it was
    /// near.
    std::uint64_t wave = 0;
    std::uint64_t near_in = 0;
  };
  struct Neighbour {
    std::size_t body;
    KeptPair* pair;
  };
  struct Surroundings {
    /// By rising number.
    std::vector<Neighbour> loose;
    std::vector<std::size_t> fixed;
    KeptPair* with_fixed = nullptr;
    /// Its parent and its children.
    std::vector<std::size_t> joined;
    double shove = 0.0;
    bool is_stale = true;
    bool is_queued = false;
  };

  KeptPair* make_pair(std::size_t a, std::size_t b);
  void unlink(std::size_t number, const Neighbour& neighbour);
  void look_around(Colliders& colliders, std::size_t number);
  void queue(std::size_t number);
  void disturb(Colliders& colliders, std::size_t number, double shove);
  void disturb_by_hands(Colliders& colliders, std::span<const Contact> hand_contacts);
  void gather_wave(Colliders& colliders);

  std::vector<Surroundings> surroundings_;
  std::vector<std::unique_ptr<KeptPair>> pairs_;
  std::vector<KeptPair*> spare_;
  std::vector<PairCollider> colliders_;
  std::uint64_t wave_number_ = 0;
  std::vector<std::size_t> queue_;
  std::vector<KeptPair*> wave_;
  std::vector<BodyPair*> near_;
  std::vector<std::size_t> nearby_;
  std::vector<Neighbour> neighbours_;
};

}  // namespace prehend
