#include "cga/versor.hpp"

namespace prehend {
namespace {

/// sin θ / θ and (cos θ − sin θ / θ) / θ², by their series where they would cancel.
struct ScrewFactors {
  double sinc;
  double pitch;
};

ScrewFactors screw_factors(double angle) {
  const double squared = angle * angle;
  if (angle < 1e-2) {
    return {1.0 - squared / 6.0 + squared * squared / 120.0, -1.0 / 3.0 + squared / 30.0};
  }
  const double sinc = std::sin(angle) / angle;
  return {sinc, (std::cos(angle) - sinc) / squared};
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

// With a = turn, b = slide and θ = |a|:
// real = cos θ + sinc θ · a, ideal = −(a·b) sinc θ + sinc θ · b + (a·b)(cos θ − sinc θ)/θ² · a.
Motor exp(const Screw& screw) {
  const double angle = glm::length(screw.turn);
  const auto [sinc, pitch] = screw_factors(angle);
  const double along = glm::dot(screw.turn, screw.slide);
  return {{std::cos(angle), sinc * screw.turn},
          {-along * sinc, sinc * screw.slide + along * pitch * screw.turn}};
}

Screw log(const Motor& motor) {
  const Quat ideal = std::signbit(motor.real.w) ? -motor.ideal : motor.ideal;
  const Vec3 turn = rotation_vector(motor.real) / 2.0;
  const auto [sinc, pitch] = screw_factors(glm::length(turn));
  const double along = -ideal.w / sinc;
  return {turn, (Vec3{ideal.x, ideal.y, ideal.z} - along * pitch * turn) / sinc};
}

}  // namespace prehend
