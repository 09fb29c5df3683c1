#include "rig/transform.hpp"

#include <glm/ext/vector_double4.hpp>
#include <glm/matrix.hpp>

namespace prehend {
namespace {

/// Animators hide a part by scaling it to nothing, which no dilator does.
constexpr double least_dilation = 1e-9;

}  // namespace

Transform operator*(const Transform& a, const Transform& b) {
  if (a.stretch == Mat3{1.0}) {
    return {a.versor * b.versor, b.stretch};
  }
  const Mat3 turn = glm::mat3_cast(b.versor.rotor.coefficients);
  return {
      a.versor *
          Similarity{{a.stretch * b.versor.translator.offset}, b.versor.rotor, b.versor.dilator},
      glm::transpose(turn) * a.stretch * turn * b.stretch};
}

Transform inverse(const Transform& transform) {
  return Transform{{}, glm::inverse(transform.stretch)} * Transform{reverse(transform.versor)};
}

Transform to_transform(const glm::dmat4& matrix) {
  const Mat3 linear{matrix};
  const double determinant = glm::determinant(linear);
  const double dilation = std::max(std::cbrt(std::abs(determinant)), least_dilation);
  Mat3 turn{1.0};
  if (dilation > least_dilation) {
    turn = linear / std::copysign(dilation, determinant);
    for (int round = 0; round < 30 && glm::determinant(turn) > 1.0 - 1e-9; ++round) {
      turn = (turn + glm::transpose(glm::inverse(turn))) / 2.0;
      round = glm::determinant(turn) < 1.0 + 1e-12 ? 30 : round;
    }
  }
  const Quat rotation = glm::normalize(glm::quat_cast(turn));
  return {{{Vec3{matrix[3]}}, {rotation}, {dilation}},
          glm::transpose(glm::mat3_cast(rotation)) * linear / dilation};
}

glm::dmat4 to_matrix(const Transform& transform) {
  const auto& [translator, rotor, dilator] = transform.versor;
  glm::dmat4 matrix{glm::mat3_cast(rotor.coefficients) * dilator.factor * transform.stretch};
  matrix[3] = glm::dvec4{translator.offset, 1.0};
  return matrix;
}

Transform to_transform(const LocalPose& pose) {
  const Vec3& scale = pose.scale;
  const double dilation = std::max(
      scale == Vec3{scale.x} ? std::abs(scale.x) : std::cbrt(std::abs(scale.x * scale.y * scale.z)),
      least_dilation);
  return {{{pose.translation}, {pose.rotation}, {dilation}},
          {scale.x / dilation * unit_x, scale.y / dilation * unit_y, scale.z / dilation * unit_z}};
}

LocalPose to_local_pose(const glm::dmat4& matrix) {
  const auto [versor, stretch] = to_transform(matrix);
  return {versor.translator.offset, versor.rotor.coefficients,
          versor.dilator.factor * Vec3{stretch[0][0], stretch[1][1], stretch[2][2]}};
}

}  // namespace prehend
