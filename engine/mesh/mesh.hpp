#pragma once

#include <array>
#include <cstdint>
#include <glm/ext/vector_float2.hpp>
#include <glm/ext/vector_float4.hpp>
#include <span>
#include <vector>

#include "cga/intersect.hpp"
#include "prehend/mesh.hpp"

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
  /// One for each position, or none. Linear light and alpha, which multiply the finish's.
  std::vector<glm::vec4> colors;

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

/// The same with all else that its vertices have. Where only one has UVs or colours, the other gets
/// zeros or white.
void append_whole(Mesh& whole, const Mesh& part);

/// Adds a vertex of `from`, with all that it has, and returns its number. They may be one mesh.
Index copy_vertex(const Mesh& from, Index vertex, Mesh& to);

/// With its normals and UVs. If only some parts have UVs, the rest get zeros.
void append(TriangleMesh& whole, const Mesh& part);

inline Mesh mesh_of(TriangleMesh mesh) {
  return {std::move(mesh.positions), std::move(mesh.triangles), std::move(mesh.normals),
          std::move(mesh.uvs)};
}

/// The same surface with equal positions merged, and without normals, UVs, unused positions or
/// faces that repeat a corner.
Mesh weld(const Mesh& mesh);

/// Whether every edge of a welded mesh is run through as often in one direction as in the other.
bool is_closed(const Mesh& mesh);

/// Sets each normal to the area-weighted mean of the faces around its position.
void compute_normals(Mesh& mesh);

/// Gives it normals that are smooth across edges of up to 50 degrees, however its vertices are
/// shared. Sharper edges get copies of their vertices; returns the original of each copy.
std::vector<Index> crease(Mesh& mesh);

void turn_inside_out(Mesh& mesh);

/// With vertices of its own for each face, and that face's normal.
Mesh faceted(const Mesh& smooth);

/// Keeps it facing outward, and gives it normals if it has none. False if a position is not finite.
bool move_mesh(Mesh& mesh, const glm::dmat4& matrix);

/// For each position, those that share an edge with it.
std::vector<std::vector<Index>> neighbours_of(const Mesh& mesh);

}  // namespace prehend
