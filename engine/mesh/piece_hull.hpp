#pragma once

#include "mesh/convex_hull.hpp"

namespace prehend {

/// The hull of the points. If they lie within about `margin` of a plane, it stands that far out
/// from them on each side. There must be at least one.
ConvexHull hull_with_volume(std::span<const Vec3> points, double margin);

/// A hull over few of the vertices. It leaves none of them further off than `coarse`, nor, if 256
/// vertices are enough for that, than `fine`.
ConvexHull pruned_hull(const ConvexHull& hull, double fine, double coarse);

}  // namespace prehend
