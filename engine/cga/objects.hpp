#pragma once

#include <optional>

#include "cga/versor.hpp"

// The geometric objects of conformal geometric algebra (Chen, Hu and Yang 2018, section 2.1), each
// normalised and stored by the few numbers that determine its blade.

namespace prehend {

/// x + ½x² e∞ + e0.
struct Point {
  Vec3 position{0.0};
};

/// In dual form, n + d e∞, with n of unit length.
struct Plane {
  Vec3 normal{unit_y};
  double offset = 0.0;
};

/// In dual form, C − ½ρ² e∞.
struct Sphere {
  Vec3 centre{0.0};
  double radius = 0.0;
};

/// A∧B∧e∞, whose coefficients are Plücker's: b − a, and a × b.
struct Line {
  Vec3 direction{unit_z};
  Vec3 moment{0.0};
};

/// The blade's square has the sign of `radius_squared`; below zero the circle is imaginary.
struct Circle {
  Vec3 centre{0.0};
  Vec3 normal{unit_y};
  double radius_squared = 0.0;
};

/// The two points centre ± ρ · direction; imaginary when `radius_squared` is below zero.
struct PointPair {
  Vec3 centre{0.0};
  Vec3 direction{unit_z};
  double radius_squared = 0.0;
};

/// A∧B∧e∞.
inline Line join(const Point& a, const Point& b) {
  return {b.position - a.position, glm::cross(a.position, b.position)};
}

/// A∧B∧C∧e∞, facing the side from which the points run anticlockwise. None if they are in line.
std::optional<Plane> join(const Point& a, const Point& b, const Point& c);

inline Plane plane_through(const Point& point, const Vec3& unit_normal) {
  return {unit_normal, glm::dot(unit_normal, point.position)};
}

/// X·Π, the signed distance.
inline double inner(const Point& point, const Plane& plane) {
  return glm::dot(point.position, plane.normal) - plane.offset;
}

/// X·S = ½(ρ² − |x − c|²), positive inside.
inline double inner(const Point& point, const Sphere& sphere) {
  return (square(sphere.radius) - length_squared(point.position - sphere.centre)) / 2.0;
}

/// The meet of two lines is a scalar: zero if they are coplanar, else its sign tells on which side
/// one passes the other (eq. 39, with the term α4·β2 that the paper drops).
inline double meet(const Line& a, const Line& b) {
  return glm::dot(a.direction, b.moment) + glm::dot(a.moment, b.direction);
}

/// None if they are parallel.
std::optional<Line> meet(const Plane& a, const Plane& b);
/// None if they are parallel (eq. 40).
std::optional<Point> meet(const Line& line, const Plane& plane);
PointPair meet(const Line& line, const Sphere& sphere);
/// Eq. 42.
Circle meet(const Plane& plane, const Sphere& sphere);
/// None if they are concentric (eq. 41).
std::optional<Circle> meet(const Sphere& a, const Sphere& b);

inline Vec3 apply(const Rotor& rotor, const Vec3& direction) {
  return rotor.coefficients * direction;
}
inline Point apply(const Dilator& dilator, const Point& point) {
  return {dilator.factor * point.position};
}
inline Point apply(const Motor& motor, const Point& point) {
  return {to_pose(motor) * point.position};
}
Line apply(const Motor& motor, const Line& line);
Plane apply(const Motor& motor, const Plane& plane);

}  // namespace prehend
