#pragma once

#include "grip/landing.hpp"
#include "physics/colliders.hpp"

// Takes a hand out of what it was put in, by the geometry that lands its digits. It moves the hand
// and nothing else.

namespace prehend {

/// Whether the hand is more than a contact's depth inside any body.
bool overlaps_bodies(const HandBody& hand, const Colliders& colliders);

/// Takes the hand out of the bodies that it is inside. Digits bend by CCD; what that leaves is
/// undone by moving the whole hand. Where the overlaps cancel it backs toward `retreat`.
void resolve_overlap(HandBody& hand, const Colliders& colliders, const Vec3& retreat);

}  // namespace prehend
