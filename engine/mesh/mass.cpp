#include "mesh/mass.hpp"

#include <glm/matrix.hpp>

namespace prehend {
namespace {

/// From the mean of x xᵀ about the centre.
Mat3 inertia_from_covariance(const Mat3& covariance) {
  return Mat3{covariance[0][0] + covariance[1][1] + covariance[2][2]} - covariance;
}

Mat3 inertia_from_variances(const Vec3& variances) {
  return inertia_from_covariance(
      {unit_x * variances.x, unit_y * variances.y, unit_z * variances.z});
}

}  // namespace

// Sums signed tetrahedra from a point near the mesh. Over the tetrahedron (0, a, b, c),
// ∫ x xᵀ = V/20 · (a aᵀ + b bᵀ + c cᵀ + s sᵀ), with s = a + b + c.
MassProperties mass_properties(const Mesh& mesh) {
  const Vec3 origin = bounds_of(mesh.positions).centre();
  double volume = 0.0;
  Vec3 first_moment{0.0};
  Mat3 second_moment{0.0};
  for (const Face& face : mesh.faces) {
    const Vec3 a = mesh.positions[face[0]] - origin;
    const Vec3 b = mesh.positions[face[1]] - origin;
    const Vec3 c = mesh.positions[face[2]] - origin;
    const Vec3 sum = a + b + c;
    const double part = glm::dot(a, glm::cross(b, c)) / 6.0;
    volume += part;
    first_moment += part / 4.0 * sum;
    for (const Vec3& corner : {a, b, c, sum}) {
      second_moment += part / 20.0 * glm::outerProduct(corner, corner);
    }
  }
  if (volume == 0.0) {
    return {0.0, origin, Mat3{0.0}};
  }
  const Vec3 centre = first_moment / volume;
  return {volume, origin + centre,
          inertia_from_covariance(second_moment / volume - glm::outerProduct(centre, centre))};
}

MassProperties box_mass_properties(const Vec3& size) {
  return {size.x * size.y * size.z, Vec3{0.0}, inertia_from_variances(size * size / 12.0)};
}

MassProperties ball_mass_properties(double radius) {
  return {4.0 / 3.0 * pi * radius * square(radius), Vec3{0.0}, Mat3{0.4 * square(radius)}};
}

MassProperties cylinder_mass_properties(double radius, double height) {
  const double across = square(radius) / 4.0;
  return {pi * square(radius) * height, Vec3{0.0},
          inertia_from_variances({across, square(height) / 12.0, across})};
}

}  // namespace prehend
