#pragma once

#include <functional>

#include "mesh/mesh.hpp"

namespace prehend {

/// Negative inside a solid, and never much more than the distance to its surface.
using DistanceField = std::function<double(const Vec3&)>;

/// The field's zero set as a closed mesh of even triangles with edges near `spacing`, by surface
/// nets, with the field's gradient as normals. The solid must lie within `bounds`, and its walls
/// and gaps must be wider than `spacing`.
Mesh isosurface(const DistanceField& field, const Bounds& bounds, double spacing);

/// To the hull of two balls, nearly.
inline double cone_distance(const Vec3& point, const Sphere& start, const Sphere& end) {
  const double along = nearest_fraction(start.centre, end.centre, point);
  return glm::distance(point, glm::mix(start.centre, end.centre, along)) -
         glm::mix(start.radius, end.radius, along);
}

/// The union of two solids, with a fillet of about `width` where they meet.
inline double smooth_union(double a, double b, double width) {
  const double overlap = std::max(width - std::abs(a - b), 0.0) / width;
  return std::min(a, b) - overlap * overlap * overlap * width / 6.0;
}

inline double smooth_intersection(double a, double b, double width) {
  return -smooth_union(-a, -b, width);
}

}  // namespace prehend
