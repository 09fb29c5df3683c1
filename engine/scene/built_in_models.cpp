#include "scene/built_in_models.hpp"

#include <meshoptimizer.h>

#include "mesh/isosurface.hpp"

namespace prehend {
namespace {

constexpr double mm = millimetre;

double mug_distance(const Vec3& point) {
  const double across = std::hypot(point.x, point.z);
  const double outside = smooth_intersection(across - 38 * mm, -point.y, 9 * mm);
  const double hollow = smooth_intersection(across - 33 * mm, 6 * mm - point.y, 12 * mm);
  // The handle is a flat bar, bent round an upright slot.
  const Vec3 flat{point.x, point.y, 0.0};
  const Vec3 low{46 * mm, 41 * mm, 0.0};
  const Vec3 high{46 * mm, 55 * mm, 0.0};
  const double from_bend =
      glm::distance(flat, glm::mix(low, high, nearest_fraction(low, high, flat))) - 22 * mm;
  const double handle = std::hypot(from_bend, point.z * 0.65) - 4.2 * mm;
  const double cup = smooth_intersection(smooth_union(outside, handle, 7 * mm), -hollow, 2 * mm);
  return smooth_intersection(cup, point.y - 92 * mm, 4 * mm);
}

/// Drops triangles where the surface is flat enough to do without them.
Mesh simplified(const Mesh& mesh, float relative_error) {
  const std::vector<glm::vec3> positions(mesh.positions.begin(), mesh.positions.end());
  std::vector<Face> faces(mesh.faces.size());
  faces.resize(meshopt_simplify(faces.front().data(), mesh.faces.front().data(),
                                mesh.faces.size() * 3, &positions.front().x, positions.size(),
                                sizeof(glm::vec3), 0, relative_error, 0, nullptr) /
               3);
  Mesh kept;
  std::vector<std::optional<Index>> renumbered(positions.size());
  for (Face face : faces) {
    for (Index& corner : face) {
      if (!renumbered[corner]) {
        renumbered[corner] = static_cast<Index>(kept.positions.size());
        kept.positions.push_back(mesh.positions[corner]);
        kept.normals.push_back(mesh.normals[corner]);
      }
      corner = *renumbered[corner];
    }
    kept.faces.push_back(face);
  }
  return kept;
}

}  // namespace

Mesh make_mug() {
  const Bounds bounds{Vec3{-40, -1, -40} * mm, Vec3{75, 94, 40} * mm};
  return simplified(isosurface(mug_distance, bounds, 1.6 * mm), 0.0004F);
}

}  // namespace prehend
