#pragma once

#include "physics/contact_finder.hpp"
#include "physics/pusher.hpp"
#include "physics/solver.hpp"

namespace prehend {

/// Moves hands and bodies on by one substep. Things that touch form an island, and each island is
/// solved as one problem. An island without a hand sleeps once all of it is still.
class SimulatedPass {
 public:
  void run(Colliders& colliders, std::span<Contact> contacts, std::span<const Push> pushes,
           const Vec3& gravity, const SimulationSettings& settings);

 private:
  /// An island's root, and a collider or a contact in that island.
  using Member = std::pair<std::uint32_t, std::uint32_t>;

  std::uint32_t root_of(std::uint32_t collider);
  void find_islands(const Colliders& colliders, std::span<const Contact> contacts);
  void solve_island(Colliders& colliders, std::span<Contact> contacts,
                    std::span<const Member> members, std::span<const Member> touching,
                    const Vec3& gravity, const SimulationSettings& settings);
  void add_joints(Colliders& colliders, std::span<const Member> members, const Vec3& origin);
  [[nodiscard]] Link link_at(const Colliders& colliders, const Contact::End& end) const;

  std::span<const Push> pushes_;
  Solver solver_;
  Problem problem_;
  std::vector<std::uint32_t> parents_;
  std::vector<Member> members_;
  std::vector<Member> touching_;
  std::vector<Link> links_;
  std::vector<ContactFrame> frames_;
};

}  // namespace prehend
