#pragma once

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_double3x3.hpp>
#include <glm/geometric.hpp>
#include <limits>
#include <numbers>

#include "prehend/pose.hpp"

// The Euclidean vector operations that GLM lacks.

namespace prehend {

using Mat3 = glm::dmat3;

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180.0;
inline constexpr double millimetre = 1e-3;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr Vec3 unit_x{1.0, 0.0, 0.0};
inline constexpr Vec3 unit_y{0.0, 1.0, 0.0};
inline constexpr Vec3 unit_z{0.0, 0.0, 1.0};

inline double square(double value) {
  return value * value;
}
inline double length_squared(const Vec3& vector) {
  return glm::dot(vector, vector);
}
inline double largest(const Vec3& vector) {
  return std::max({vector.x, vector.y, vector.z});
}
inline double smallest(const Vec3& vector) {
  return std::min({vector.x, vector.y, vector.z});
}

/// The number of the largest component.
inline int longest_axis(const Vec3& size) {
  return size.x >= size.y && size.x >= size.z ? 0 : (size.y >= size.z ? 1 : 2);
}

inline bool is_finite(const Vec3& vector) {
  return std::isfinite(vector.x) && std::isfinite(vector.y) && std::isfinite(vector.z);
}

/// The unit vector along `vector`, or `fallback` if it has no direction.
inline Vec3 direction_or(const Vec3& vector, const Vec3& fallback) {
  const double squared = length_squared(vector);
  return squared > 1e-30 ? vector / std::sqrt(squared) : fallback;
}

inline Vec3 clamp_length(const Vec3& vector, double limit) {
  const double squared = length_squared(vector);
  return squared > limit * limit ? vector * (limit / std::sqrt(squared)) : vector;
}

/// What is left of `vector` without its part along the unit vector `normal`.
inline Vec3 reject(const Vec3& vector, const Vec3& normal) {
  return vector - normal * glm::dot(vector, normal);
}

/// Some unit vector at right angles to the unit vector `normal`.
inline Vec3 perpendicular(const Vec3& normal) {
  return glm::normalize(glm::cross(normal, std::abs(normal.x) < 0.7 ? unit_x : unit_y));
}

/// The angle that turns `from` toward `to` about the unit vector `axis`.
inline double signed_angle(const Vec3& from, const Vec3& to, const Vec3& axis) {
  return std::atan2(glm::dot(glm::cross(from, to), axis), glm::dot(reject(from, axis), to));
}

/// The turn about Y from -Z to the way that the pose faces. Its X stays level however far it looks
/// up or down.
inline double heading_of(const Pose& pose) {
  return signed_angle(unit_x, pose.rotation * unit_x, unit_y);
}

/// Axis times angle, by the shorter way round.
inline Vec3 rotation_vector(const Quat& rotation) {
  const Vec3 axis{rotation.x, rotation.y, rotation.z};
  const double sine = glm::length(axis);
  const double scale = sine > 1e-12 ? std::atan2(sine, std::abs(rotation.w)) / sine : 1.0;
  return axis * std::copysign(2.0 * scale, rotation.w);
}

/// Radians, by the shorter way round.
inline double angle_apart(const Quat& a, const Quat& b) {
  return glm::length(rotation_vector(a * glm::conjugate(b)));
}

inline Quat from_rotation_vector(const Vec3& vector) {
  const double angle = glm::length(vector);
  return {std::cos(angle / 2.0), vector * (angle > 1e-12 ? std::sin(angle / 2.0) / angle : 0.5)};
}

/// The frame whose -Z points along `forward` and whose +Y is nearest to `up`.
inline Quat aim(const Vec3& forward, const Vec3& up) {
  const Vec3 z = direction_or(-forward, unit_z);
  const Vec3 x = direction_or(glm::cross(up, z), perpendicular(z));
  return glm::quat_cast(Mat3{x, glm::cross(z, x), z});
}

inline Pose interpolate(const Pose& from, const Pose& to, double fraction) {
  const Vec3 turn = rotation_vector(to.rotation * glm::conjugate(from.rotation));
  return {glm::mix(from.position, to.position, fraction),
          glm::normalize(from_rotation_vector(turn * fraction) * from.rotation)};
}

/// How far along the segment, from 0 to 1, the point nearest to `point` lies.
inline double nearest_fraction(const Vec3& start, const Vec3& end, const Vec3& point) {
  const double squared = length_squared(end - start);
  return squared > 0.0 ? std::clamp(glm::dot(point - start, end - start) / squared, 0.0, 1.0) : 0.0;
}

/// An axis-aligned box; empty until a point is added.
struct Bounds {
  Vec3 low{infinity};
  Vec3 high{-infinity};

  void add(const Vec3& point, double radius = 0.0) {
    low = glm::min(low, point - radius);
    high = glm::max(high, point + radius);
  }
  void add(const Bounds& other) {
    low = glm::min(low, other.low);
    high = glm::max(high, other.high);
  }
  [[nodiscard]] bool empty() const { return low.x > high.x; }
  [[nodiscard]] Vec3 size() const { return high - low; }
  [[nodiscard]] Vec3 centre() const { return (low + high) / 2.0; }
  [[nodiscard]] Bounds widened(double margin) const { return {low - margin, high + margin}; }
  [[nodiscard]] bool contains(const Bounds& other) const {
    return smallest(other.low - low) >= 0.0 && smallest(high - other.high) >= 0.0;
  }
  [[nodiscard]] bool overlaps(const Bounds& other, double margin) const {
    return low.x <= other.high.x + margin && other.low.x <= high.x + margin &&
           low.y <= other.high.y + margin && other.low.y <= high.y + margin &&
           low.z <= other.high.z + margin && other.low.z <= high.z + margin;
  }
  /// The box around this one once it is rotated and then translated.
  [[nodiscard]] Bounds moved(const Mat3& rotation, const Vec3& translation) const {
    const Vec3 half = size() / 2.0;
    const Vec3 reach = glm::abs(rotation[0]) * half.x + glm::abs(rotation[1]) * half.y +
                       glm::abs(rotation[2]) * half.z;
    const Vec3 middle = rotation * centre() + translation;
    return {middle - reach, middle + reach};
  }
};

inline Bounds bounds_of(const AlignedBox& box) {
  return {box.low, box.high};
}

}  // namespace prehend
