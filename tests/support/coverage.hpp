#pragma once

#include "mesh/convex_hull.hpp"

// Measures of convex pieces against their mesh. They share no code with the decomposition's own.

namespace prehend {

/// Whether any piece holds the point, or would if its facets moved out by `slack`.
bool any_holds(std::span<const ConvexHull> pieces, const Vec3& point, double slack = 1e-9);

/// The greatest distance from the mesh of a point that is in a piece and not in the solid. Points
/// are drawn on each piece's edges and facets and inside it, and the deepest is then moved deeper.
/// A mesh that is not closed is taken for a sheet, which has no inside.
double deepest_fill(const Mesh& mesh, std::span<const ConvexHull> pieces);

/// The greatest distance from the pieces of a point of the surface, among its vertices and points
/// drawn on its faces.
double widest_gap(const Mesh& mesh, std::span<const ConvexHull> pieces);

}  // namespace prehend
