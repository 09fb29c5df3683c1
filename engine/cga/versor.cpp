#include "cga/versor.hpp"

#include <complex>

namespace prehend {
namespace {

/// (eᶻ − 1) / z, by its series where that would cancel.
std::complex<double> mean_exponential(std::complex<double> z) {
  return std::norm(z) < 1e-6 ? 1.0 + z * (1.0 / 2.0 + z * (1.0 / 6.0 + z / 24.0))
                             : (std::exp(z) - 1.0) * std::conj(z) / std::norm(z);
}

// What slides while it turns and grows arrives multiplied by (eᶻ − 1) / z: with z the growth along
// the axis, and the growth plus i times the angle in the plane across it.
Vec3 travel(const Screw& screw, const Vec3& vector, bool is_undone) {
  const Vec3 axis = direction_or(screw.turn, unit_x);
  std::complex<double> along = mean_exponential(2.0 * screw.growth);
  std::complex<double> across =
      mean_exponential({2.0 * screw.growth, 2.0 * glm::length(screw.turn)});
  if (is_undone) {
    along = 1.0 / along.real();
    across = std::conj(across) / std::norm(across);
  }
  return along.real() * glm::dot(axis, vector) * axis + across.real() * reject(vector, axis) +
         across.imag() * glm::cross(axis, vector);
}

}  // namespace

Motor to_motor(const glm::dmat4& matrix) {
  return Translator{Vec3{matrix[3]}} * Rotor{glm::quat_cast(matrix)};
}

glm::dmat4 to_matrix(const Motor& motor) {
  glm::dmat4 matrix = glm::mat4_cast(motor.real);
  matrix[3] = glm::dvec4{translator_of(motor).offset, 1.0};
  return matrix;
}

Similarity exp(const Screw& screw) {
  return {{travel(screw, 2.0 * screw.slide, false)},
          {from_rotation_vector(2.0 * screw.turn)},
          {std::exp(2.0 * screw.growth)}};
}

Screw log(const Similarity& versor) {
  Screw screw{.turn = rotation_vector(versor.rotor.coefficients) / 2.0,
              .growth = std::log(versor.dilator.factor) / 2.0};
  screw.slide = travel(screw, versor.translator.offset / 2.0, true);
  return screw;
}

}  // namespace prehend
