#pragma once

#include <glm/ext/matrix_double4x4.hpp>

#include "cga/euclid.hpp"

// The transformations of conformal geometric algebra, each applied as V X V⁻¹. Every type stores
// only the coefficients that can be non-zero. The bivectors are ordered e32, e13, e21, which makes
// a rotor's coefficients those of the quaternion for the same rotation.

namespace prehend {

/// exp(−θ/2 · I₃n) = w + x e32 + y e13 + z e21 (Chen, Hu and Yang 2018, eq. 8).
struct Rotor {
  Quat coefficients{1.0, 0.0, 0.0, 0.0};
};

/// 1 − ½ t e∞.
struct Translator {
  Vec3 offset{0.0};
};

/// Scales about the origin: 1 + (1 − d)/(1 + d) e∞∧e0, up to a factor (Kamarianakis and
/// Papagiannakis, section 2).
struct Dilator {
  double factor = 1.0;
};

/// A rigid motion: `real` over 1, e32, e13, e21 and `ideal` over e∞123, e∞1, e∞2, e∞3.
struct Motor {
  Quat real{1.0, 0.0, 0.0, 0.0};
  Quat ideal{0.0, 0.0, 0.0, 0.0};
};

/// T R D: dilates, rotates, and then translates.
struct Similarity {
  Translator translator{};
  Rotor rotor{};
  Dilator dilator{};
};

/// A similarity's logarithm, the bivector with `turn` over e32, e13, e21, `slide` over e∞1, e∞2,
/// e∞3 and `growth` over e0∧e∞. They are half of the angle, of the speed and of the factor's
/// logarithm.
struct Screw {
  Vec3 turn{0.0};
  Vec3 slide{0.0};
  double growth = 0.0;
};

inline Screw operator+(const Screw& a, const Screw& b) {
  return {a.turn + b.turn, a.slide + b.slide, a.growth + b.growth};
}
inline Screw operator*(double weight, const Screw& screw) {
  return {weight * screw.turn, weight * screw.slide, weight * screw.growth};
}

inline Vec3 operator*(const Similarity& versor, const Vec3& point) {
  return versor.translator.offset + versor.rotor.coefficients * (versor.dilator.factor * point);
}

inline Similarity operator*(const Similarity& a, const Similarity& b) {
  return {{a * b.translator.offset},
          {a.rotor.coefficients * b.rotor.coefficients},
          {a.dilator.factor * b.dilator.factor}};
}

inline Similarity reverse(const Similarity& versor) {
  const Similarity back{
      {}, {glm::conjugate(versor.rotor.coefficients)}, {1.0 / versor.dilator.factor}};
  return back * Similarity{{-versor.translator.offset}};
}

inline Similarity to_similarity(const Pose& pose) {
  return {{pose.position}, {pose.rotation}};
}

/// T R: rotates, then translates.
inline Motor operator*(const Translator& translator, const Rotor& rotor) {
  return {rotor.coefficients, Quat{0.0, translator.offset / 2.0} * rotor.coefficients};
}

/// The geometric product: `b` acts first.
inline Motor operator*(const Motor& a, const Motor& b) {
  return {a.real * b.real, a.real * b.ideal + a.ideal * b.real};
}

/// The reverse, which for a motor is the inverse.
inline Motor reverse(const Motor& motor) {
  return {glm::conjugate(motor.real), glm::conjugate(motor.ideal)};
}

inline Rotor rotor_of(const Motor& motor) {
  return {motor.real};
}

inline Translator translator_of(const Motor& motor) {
  const Quat half = motor.ideal * glm::conjugate(motor.real);
  return {2.0 * Vec3{half.x, half.y, half.z}};
}

inline Motor to_motor(const Pose& pose) {
  return Translator{pose.position} * Rotor{pose.rotation};
}

inline Pose to_pose(const Motor& motor) {
  return {translator_of(motor).offset, motor.real};
}

/// The motor of a rigid GLM matrix.
Motor to_motor(const glm::dmat4& matrix);
glm::dmat4 to_matrix(const Motor& motor);

Similarity exp(const Screw& screw);

/// The logarithm that turns by at most 180°.
Screw log(const Similarity& versor);

}  // namespace prehend
