#pragma once

#include <optional>

#include "mesh/mesh.hpp"

namespace prehend {

struct ConvexHull {
  struct Facet {
    Plane plane;
    /// Anticlockwise, seen from outside.
    std::vector<Index> corners;
  };

  std::vector<Vec3> vertices;
  /// Coplanar triangles are merged into one polygon.
  std::vector<Facet> facets;
};

/// None if the points do not span a volume.
std::optional<ConvexHull> convex_hull(std::span<const Vec3> points);

/// Corners of a tetrahedron that is as large as a greedy choice makes it, and its height.
std::pair<std::vector<Vec3>, double> widest_tetrahedron(std::span<const Vec3> points);

/// A hull over few of the points that leaves none of them more than `tolerance` outside any facet.
/// Points that span no volume are thickened by `tolerance`. There must be at least one.
ConvexHull simplified_hull(std::span<const Vec3> points, double tolerance);

/// How far the origin is within the hull of points that have so many coordinates each. It is not
/// above zero if it is outside, or if they span no volume.
double depth_of_origin(std::vector<double> coordinates, int dimensions);

Mesh to_mesh(const ConvexHull& hull);

}  // namespace prehend
