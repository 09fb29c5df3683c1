#pragma once

#include "physics/pair_finder.hpp"

namespace prehend {

/// Contacts are linear, and were looked for only so far, so a body that is flung or spun within a
/// substep could pass a thin fixed wall. This gives the part of its `motion`, about `origin`, that
/// cannot. It is all of it but in violent collisions.
Twist safe_motion(const Colliders& colliders, const PairFinder& pairs, std::size_t number,
                  Twist motion, const Vec3& origin);

}  // namespace prehend
