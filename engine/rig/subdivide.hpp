#pragma once

#include <functional>

#include "rig/skinned_mesh.hpp"

namespace prehend {

/// A place between two vertices.
struct EdgePoint {
  Index from = 0;
  Index to = 0;
  double share = 0.5;
};

/// Adds a vertex there, with at most `width` bones, and returns its number.
Index add_vertex(SkinnedMesh& skin, const EdgePoint& point, std::size_t width);

/// Halves each edge whose ends `is_too_long` is true of, until none is. Neighbours halve what they
/// share alike, across seams too, so no crack opens as it bends. Returns where each new vertex is.
std::vector<EdgePoint> subdivide(SkinnedMesh& skin,
                                 const std::function<bool(const Vec3&, const Vec3&)>& is_too_long);

/// The same surface, with no edge longer than `longest`.
SkinnedMesh subdivided(SkinnedMesh skin, double longest);

}  // namespace prehend
