#pragma once

#include <array>
#include <optional>

#include "cga/objects.hpp"

// Bounded objects, and the tests between them (Chen, Hu and Yang 2018, section 3.1).

namespace prehend {

struct Segment {
  Vec3 start{0.0};
  Vec3 end{0.0};
};

using Triangle = std::array<Vec3, 3>;

/// Whether the solid balls share a point.
bool intersects(const Sphere& a, const Sphere& b);

/// Whether the segment has a point in the solid ball.
bool intersects(const Segment& segment, const Sphere& sphere);

/// Where the segment passes through the triangle, edges included. None if it lies in its plane.
std::optional<Point> intersection(const Segment& segment, const Triangle& triangle);

/// The triangle's point nearest to the ball's centre, if the solid ball holds it.
std::optional<Point> intersection(const Sphere& sphere, const Triangle& triangle);

}  // namespace prehend
