#pragma once

#include <array>
#include <cstdint>
#include <glm/ext/vector_float2.hpp>
#include <span>
#include <vector>

#include "cga/intersect.hpp"

namespace prehend {

using Index = std::uint32_t;
/// Corners run anticlockwise, seen from outside.
using Face = std::array<Index, 3>;

struct Mesh {
  std::vector<Vec3> positions;
  std::vector<Face> faces;
  /// One for each position, or none.
  std::vector<Vec3> normals;
  /// One for each position, or none. (0, 0) is an image's top left corner.
  std::vector<glm::vec2> uvs;

  [[nodiscard]] Triangle triangle(const Face& face) const {
    return {positions[face[0]], positions[face[1]], positions[face[2]]};
  }
};

/// The triangle's normal times its area.
inline Vec3 area_vector(const Triangle& triangle) {
  return glm::cross(triangle[1] - triangle[0], triangle[2] - triangle[0]) / 2.0;
}

inline Vec3 centroid(const Triangle& triangle) {
  return (triangle[0] + triangle[1] + triangle[2]) / 3.0;
}

Bounds bounds_of(std::span<const Vec3> points);

/// Adds the positions and faces of `part` to `whole`.
void append(Mesh& whole, const Mesh& part);

/// The same surface with equal positions merged, and without normals, UVs, unused positions or
/// faces that repeat a corner.
Mesh weld(const Mesh& mesh);

/// Whether every edge of a welded mesh is run through as often in one direction as in the other.
bool is_closed(const Mesh& mesh);

/// Sets each normal to the area-weighted mean of the faces around its position.
void compute_normals(Mesh& mesh);

void turn_inside_out(Mesh& mesh);

/// With vertices of its own for each face, and that face's normal.
Mesh faceted(const Mesh& smooth);

/// Keeps it facing outward, and gives it normals if it has none. False if a position is not finite.
bool move_mesh(Mesh& mesh, const glm::dmat4& matrix);

/// For each position, those that share an edge with it.
std::vector<std::vector<Index>> neighbours_of(const Mesh& mesh);

}  // namespace prehend
