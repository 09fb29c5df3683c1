#pragma once

#include "physics/colliders.hpp"

// The geometric half of the geometry-driven physics paper, which moves the hand and nothing else.

namespace prehend {

/// Eq. 1, Σ dᵢ² nᵢ / Σ dᵢ: one translation that undoes most of several overlaps.
Vec3 global_penetration_depth(std::span<const Touch> overlaps);

/// Whether the hand is more than a contact's depth inside any body.
bool overlaps_bodies(const HandBody& hand, const Colliders& colliders);

/// Takes the hand out of the bodies that it is inside. Digits bend by CCD; what that leaves is
/// undone by moving the whole hand. Where the overlaps cancel it backs toward `retreat`.
void resolve_overlap(HandBody& hand, const Colliders& colliders, const Vec3& retreat);

}  // namespace prehend
