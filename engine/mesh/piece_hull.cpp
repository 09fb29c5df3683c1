#include "mesh/piece_hull.hpp"

#include "mesh/surface_index.hpp"

namespace prehend {
namespace {

/// The facet that a point is furthest in front of, and its distance from the hull. Beyond a sharp
/// edge that is far more than its height over any facet. Past `enough` it may be too low.
std::pair<std::size_t, double> distance_from(const ConvexHull& hull, const Vec3& point,
                                             double enough) {
  std::size_t facing = 0;
  double height = 0.0;
  for (std::size_t facet = 0; facet < hull.facets.size(); ++facet) {
    if (const double above = inner(Point{point}, hull.facets[facet].plane); above > height) {
      height = above;
      facing = facet;
    }
  }
  if (height < 1e-12 || height > enough) {
    return {facing, height};
  }
  double distance = infinity;
  for (const auto& [plane, corners] : hull.facets) {
    for (std::size_t i = 2; i < corners.size() && inner(Point{point}, plane) > 0.0; ++i) {
      const Triangle triangle{hull.vertices[corners[0]], hull.vertices[corners[i - 1]],
                              hull.vertices[corners[i]]};
      distance = std::min(distance, glm::distance(point, nearest_point_on(triangle, point)));
    }
  }
  return {facing, distance};
}

/// Each round adds the points that are furthest off, at most one for each facet.
ConvexHull grown_hull(ConvexHull hull, std::vector<Vec3> outside, double fine, double coarse) {
  constexpr std::size_t ample_vertices = 256;
  while (true) {
    const double tolerance = hull.vertices.size() < ample_vertices ? fine : coarse;
    std::vector<std::pair<double, Vec3>> furthest(hull.facets.size(), {0.0, Vec3{0.0}});
    double greatest = 0.0;
    std::erase_if(outside, [&](const Vec3& point) {
      const auto [facet, distance] = distance_from(hull, point, tolerance);
      if (distance > furthest[facet].first) {
        furthest[facet] = {distance, point};
      }
      greatest = std::max(greatest, distance);
      return distance <= tolerance;
    });
    std::vector<Vec3> chosen = hull.vertices;
    for (const auto& [distance, point] : furthest) {
      if (distance > std::max(tolerance, 0.6 * greatest)) {
        chosen.push_back(point);
        std::erase(outside, point);
      }
    }
    std::optional<ConvexHull> grown =
        chosen.size() > hull.vertices.size() ? convex_hull(chosen) : std::nullopt;
    if (!grown) {
      return hull;
    }
    hull = std::move(*grown);
  }
}

}  // namespace

ConvexHull hull_with_volume(std::span<const Vec3> points, double margin) {
  const auto [corners, height] = widest_tetrahedron(points);
  std::optional<ConvexHull> hull = height > margin ? convex_hull(points) : std::nullopt;
  if (!hull) {
    const Vec3 across =
        margin * direction_or(area_vector({corners[0], corners[1], corners[2]}), Vec3{0.0});
    std::vector<Vec3> thick;
    for (const Vec3& point : points) {
      thick.insert(thick.end(), {point + across, point - across});
    }
    hull = convex_hull(thick);
  }
  return hull ? std::move(*hull) : simplified_hull(points, margin);
}

ConvexHull pruned_hull(const ConvexHull& hull, double fine, double coarse) {
  std::optional<ConvexHull> seed = convex_hull(widest_tetrahedron(hull.vertices).first);
  return seed ? grown_hull(std::move(*seed), hull.vertices, fine, coarse) : hull;
}

}  // namespace prehend
