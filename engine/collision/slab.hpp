#pragma once

#include "collision/collision_shape.hpp"
#include "mesh/mass.hpp"

namespace prehend {

/// What lies between two parallel planes.
struct Slab {
  /// Of unit length.
  Vec3 normal{unit_y};
  double low = 0.0;
  double high = 0.0;
};

/// Those that hold the shape and are no thicker than `thickest`: one for a coin, and two for a
/// match.
std::vector<Slab> thin_slabs(const CollisionShape& shape, const MassProperties& solid,
                             double thickest);

}  // namespace prehend
