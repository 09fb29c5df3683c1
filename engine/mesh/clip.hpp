#pragma once

#include <span>
#include <vector>

#include "cga/objects.hpp"

namespace prehend {

/// Puts in `kept` the part of a convex polygon behind the plane. A polygon of two corners is a
/// segment, and stays one.
void clip_polygon(std::span<const Vec3> polygon, const Plane& plane, std::vector<Vec3>& kept);

inline Plane flipped(const Plane& plane) {
  return {-plane.normal, -plane.offset};
}

}  // namespace prehend
