#pragma once

#include "physics/body_pair.hpp"
#include "physics/colliders.hpp"

namespace prehend {

/// The bodies that the hands bear: those in `held`, and all that rest on them or on a hand or are
/// jointed to them, and do not also rest on the fixed world, such as a tray on a palm and what
/// stands on the tray.
std::vector<std::size_t> borne_bodies(const Colliders& colliders,
                                      std::span<const Contact> hand_contacts,
                                      std::span<BodyPair* const> pairs,
                                      std::span<const std::size_t> held);

/// Whether another body holds it up.
bool rests_on_something(std::size_t body, std::span<const BodyPair* const> pairs,
                        const Vec3& gravity);

}  // namespace prehend
