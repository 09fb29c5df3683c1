#include "cga/objects.hpp"

namespace prehend {
namespace {

/// Sines below this count as parallel.
constexpr double parallel = 1e-12;

}  // namespace

std::optional<Plane> join(const Point& a, const Point& b, const Point& c) {
  const Vec3 first = b.position - a.position;
  const Vec3 second = c.position - a.position;
  const Vec3 normal = glm::cross(first, second);
  if (length_squared(normal) <= square(parallel) * length_squared(first) * length_squared(second)) {
    return std::nullopt;
  }
  return plane_through(a, glm::normalize(normal));
}

std::optional<Line> meet(const Plane& a, const Plane& b) {
  const Vec3 direction = glm::cross(a.normal, b.normal);
  if (length_squared(direction) <= square(parallel)) {
    return std::nullopt;
  }
  return Line{direction, b.offset * a.normal - a.offset * b.normal};
}

std::optional<Point> meet(const Line& line, const Plane& plane) {
  const double weight = glm::dot(plane.normal, line.direction);
  if (square(weight) <= square(parallel) * length_squared(line.direction)) {
    return std::nullopt;
  }
  return Point{(glm::cross(plane.normal, line.moment) + plane.offset * line.direction) / weight};
}

PointPair meet(const Line& line, const Sphere& sphere) {
  const double squared = length_squared(line.direction);
  const Vec3 moment = line.moment - glm::cross(sphere.centre, line.direction);
  const Vec3 nearest = glm::cross(line.direction, moment) / squared;
  return {sphere.centre + nearest, line.direction / std::sqrt(squared),
          square(sphere.radius) - length_squared(nearest)};
}

Circle meet(const Plane& plane, const Sphere& sphere) {
  const double distance = inner(Point{sphere.centre}, plane);
  return {sphere.centre - distance * plane.normal, plane.normal,
          square(sphere.radius) - square(distance)};
}

// A∧B = A∧(A − B), and the difference of two normalised spheres is a plane.
std::optional<Circle> meet(const Sphere& a, const Sphere& b) {
  const double distance = glm::distance(a.centre, b.centre);
  if (distance == 0.0) {
    return std::nullopt;
  }
  const Vec3 normal = (b.centre - a.centre) / distance;
  const double along = (square(distance) + square(a.radius) - square(b.radius)) / (2.0 * distance);
  return meet(plane_through(Point{a.centre + along * normal}, normal), a);
}

Line apply(const Motor& motor, const Line& line) {
  const Vec3 direction = apply(rotor_of(motor), line.direction);
  return {direction,
          apply(rotor_of(motor), line.moment) + glm::cross(translator_of(motor).offset, direction)};
}

Plane apply(const Motor& motor, const Plane& plane) {
  const Vec3 normal = apply(rotor_of(motor), plane.normal);
  return {normal, plane.offset + glm::dot(normal, translator_of(motor).offset)};
}

}  // namespace prehend
