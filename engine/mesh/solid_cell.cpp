#include "mesh/solid_cell.hpp"

#include <tuple>

#include "mesh/clip.hpp"
#include "mesh/modelled_faces.hpp"

namespace prehend {
namespace {

/// The surface behind the plane. A triangle in the plane goes to the side that its solid is on.
std::vector<Triangle> clip_surface(std::span<const Triangle> surface, const Plane& plane,
                                   double thickness) {
  std::vector<Triangle> kept;
  std::vector<Vec3> polygon;
  for (const Triangle& triangle : surface) {
    const Vec3 heights{inner(Point{triangle[0]}, plane), inner(Point{triangle[1]}, plane),
                       inner(Point{triangle[2]}, plane)};
    if (largest(heights) <= thickness) {
      if (smallest(heights) < -thickness || glm::dot(area_vector(triangle), plane.normal) > 0.0) {
        kept.push_back(triangle);
      }
    } else if (smallest(heights) < -thickness) {
      clip_polygon(triangle, plane, polygon);
      for (std::size_t corner = 2; corner < polygon.size(); ++corner) {
        kept.push_back({polygon[0], polygon[corner - 1], polygon[corner]});
      }
    }
  }
  return kept;
}

/// Where three of the walls meet once all are moved in by `inset`, if that is behind the others.
std::optional<Vec3> corner_of(std::span<const Plane> walls, const std::array<std::size_t, 3>& three,
                              double inset, double slack) {
  const auto moved = [&](std::size_t wall) {
    return Plane{walls[wall].normal, walls[wall].offset - inset};
  };
  const std::optional<Line> edge = meet(moved(three[0]), moved(three[1]));
  const std::optional<Point> corner = edge ? meet(*edge, moved(three[2])) : std::nullopt;
  if (corner && std::all_of(walls.begin(), walls.end(), [&](const Plane& wall) {
        return inner(*corner, wall) + inset <= slack;
      })) {
    return corner->position;
  }
  return std::nullopt;
}

/// The cell's corners that lie in the solid: no surface point marks them. Each is judged a little
/// way into the cell, since a wall may lie on a face whose solid is beyond it.
std::vector<Vec3> buried_corners(std::span<const Plane> walls, const Solid& solid,
                                 double thickness) {
  std::vector<Vec3> corners;
  for (std::size_t i = 0; i < walls.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        const auto within = corner_of(walls, {i, j, k}, 1.5 * thickness, 0.01 * thickness);
        if (within && solid.contains(*within)) {
          const auto corner = corner_of(walls, {i, j, k}, 0.0, thickness);
          corners.push_back(corner && solid.contains(*corner) ? *corner : *within);
        }
      }
    }
  }
  return corners;
}

}  // namespace

SolidCell whole_cell(const Solid& solid, const FaceLinks& links,
                     const std::vector<bool>& is_modelled) {
  const Mesh& mesh = solid.mesh();
  SolidCell cell;
  for (const Face& face : mesh.faces) {
    cell.surface.push_back(mesh.triangle(face));
  }
  for (const FaceLink& edge : links.shared) {
    const auto [first, second] = edge.faces;
    if (!is_modelled[first] || !is_modelled[second]) {
      continue;
    }
    const double fold = fold_angle(mesh, edge);
    if (const double angle = solid.is_sheet(first) ? std::abs(fold) : fold; angle > 0.2 * degree) {
      cell.creases.push_back({{mesh.positions[edge.from], mesh.positions[edge.to]},
                              {direction_or(area_vector(cell.surface[first]), unit_y),
                               direction_or(area_vector(cell.surface[second]), unit_y)},
                              angle});
    }
  }
  return cell;
}

SolidCell cell_behind(const SolidCell& cell, const Plane& wall, double thickness) {
  SolidCell part{cell.walls, clip_surface(cell.surface, wall, thickness)};
  part.walls.push_back(wall);
  for (Crease crease : cell.creases) {
    const double start = inner(Point{crease.edge.start}, wall);
    const double end = inner(Point{crease.edge.end}, wall);
    if (std::min(start, end) < -4.0 * thickness) {
      if (std::max(start, end) > 0.0) {
        const Vec3 crossing = glm::mix(crease.edge.start, crease.edge.end, start / (start - end));
        (start > 0.0 ? crease.edge.start : crease.edge.end) = crossing;
      }
      part.creases.push_back(crease);
    }
  }
  return part;
}

std::vector<Vec3> points_of(const SolidCell& cell, const Solid& solid, double thickness) {
  std::vector<Vec3> points = buried_corners(cell.walls, solid, thickness);
  for (const Triangle& triangle : cell.surface) {
    points.insert(points.end(), triangle.begin(), triangle.end());
  }
  std::sort(points.begin(), points.end(), [](const Vec3& a, const Vec3& b) {
    return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
  });
  const auto is_same = [](const Vec3& a, const Vec3& b) { return length_squared(a - b) < 1e-24; };
  points.erase(std::unique(points.begin(), points.end(), is_same), points.end());
  return points;
}

}  // namespace prehend
