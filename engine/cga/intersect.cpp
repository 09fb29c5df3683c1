#include "cga/intersect.hpp"

namespace prehend {
namespace {

/// A line passes through a triangle when it passes all three edges on the same side. The edges are
/// taken relative to a point of the line, so that two triangles see their shared edge alike.
bool pierces(const Vec3& origin, const Vec3& direction, const Triangle& triangle) {
  const Line line{direction, Vec3{0.0}};
  const Point a{triangle[0] - origin};
  const Point b{triangle[1] - origin};
  const Point c{triangle[2] - origin};
  const Vec3 sides{meet(line, join(a, b)), meet(line, join(b, c)), meet(line, join(c, a))};
  return smallest(sides) >= 0.0 || largest(sides) <= 0.0;
}

std::optional<Plane> plane_of(const Triangle& triangle) {
  return join(Point{triangle[0]}, Point{triangle[1]}, Point{triangle[2]});
}

}  // namespace

bool intersects(const Sphere& a, const Sphere& b) {
  if (inner(Point{a.centre}, b) >= 0.0 || inner(Point{b.centre}, a) >= 0.0) {
    return true;
  }
  const std::optional<Circle> circle = meet(a, b);
  return circle && circle->radius_squared >= 0.0;
}

bool intersects(const Segment& segment, const Sphere& sphere) {
  if (inner(Point{segment.start}, sphere) >= 0.0 || inner(Point{segment.end}, sphere) >= 0.0) {
    return true;
  }
  if (segment.start == segment.end) {
    return false;
  }
  const PointPair pair = meet(join(Point{segment.start}, Point{segment.end}), sphere);
  return pair.radius_squared >= 0.0 &&
         glm::dot(segment.start - pair.centre, segment.end - pair.centre) <= 0.0;
}

std::optional<Point> intersection(const Segment& segment, const Triangle& triangle) {
  if (!pierces(segment.start, segment.end - segment.start, triangle)) {
    return std::nullopt;
  }
  const std::optional<Plane> plane = plane_of(triangle);
  const Point start{segment.start};
  const Point end{segment.end};
  if (!plane || inner(start, *plane) * inner(end, *plane) > 0.0) {
    return std::nullopt;
  }
  return meet(join(start, end), *plane);
}

std::optional<Point> intersection(const Sphere& sphere, const Triangle& triangle) {
  if (const std::optional<Plane> plane = plane_of(triangle)) {
    const Circle circle = meet(*plane, sphere);
    if (circle.radius_squared < 0.0) {
      return std::nullopt;
    }
    if (pierces(circle.centre, circle.normal, triangle)) {
      return Point{circle.centre};
    }
  }
  std::optional<Point> nearest;
  double deepest = 0.0;
  for (std::size_t corner = 0; corner < 3; ++corner) {
    const Vec3& start = triangle[corner];
    const Vec3& end = triangle[(corner + 1) % 3];
    const Point point{glm::mix(start, end, nearest_fraction(start, end, sphere.centre))};
    if (const double depth = inner(point, sphere); depth >= deepest) {
      deepest = depth;
      nearest = point;
    }
  }
  return nearest;
}

}  // namespace prehend
