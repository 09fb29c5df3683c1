#pragma once

#include <random>

#include "mesh/convex_hull.hpp"

namespace prehend {

/// Whether any piece holds the point, or would if its facets moved out by `slack`.
inline bool any_holds(std::span<const ConvexHull> pieces, const Vec3& point, double slack = 1e-9) {
  return std::any_of(pieces.begin(), pieces.end(), [&](const ConvexHull& piece) {
    return std::all_of(piece.facets.begin(), piece.facets.end(), [&](const auto& facet) {
      return inner(Point{point}, facet.plane) <= slack;
    });
  });
}

/// The share of the surface, by area, that has within `reach` both a point inside the pieces and a
/// point outside them all, and so their outer surface. It tries 99 points, so it errs low.
inline double share_near_outside(const Mesh& mesh, std::span<const ConvexHull> pieces,
                                 double reach) {
  std::vector<double> areas;
  for (const Face& face : mesh.faces) {
    areas.push_back(glm::length(area_vector(mesh.triangle(face))));
  }
  std::mt19937 random{7};
  std::discrete_distribution<std::size_t> pick_face{areas.begin(), areas.end()};
  std::uniform_real_distribution<double> unit;
  std::normal_distribution<double> normal;
  constexpr int samples = 3000;
  int near = 0;
  for (int sample = 0; sample < samples; ++sample) {
    const Triangle triangle = mesh.triangle(mesh.faces[pick_face(random)]);
    const double across = unit(random);
    const Vec3 point =
        glm::mix(triangle[0], glm::mix(triangle[1], triangle[2], across), std::sqrt(unit(random)));
    // Seams between pieces are thinner than this, and are not the outside.
    constexpr double seam = 0.1 * millimetre;
    bool found_inside = any_holds(pieces, point);
    bool found_outside = false;
    Vec3 direction = glm::normalize(area_vector(triangle));
    for (int attempt = 0; attempt < 49 && !(found_inside && found_outside); ++attempt) {
      for (const Vec3& probe : {point + reach * direction, point - reach * direction}) {
        // A thin wall lies nearer than the probes.
        found_inside = found_inside || any_holds(pieces, probe) ||
                       any_holds(pieces, glm::mix(point, probe, 0.25));
        found_outside = found_outside || !any_holds(pieces, probe, seam);
      }
      direction = glm::normalize(Vec3{normal(random), normal(random), normal(random)});
    }
    near += found_inside && found_outside ? 1 : 0;
  }
  return static_cast<double>(near) / samples;
}

}  // namespace prehend
