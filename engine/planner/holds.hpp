#pragma once

#include "planner/target.hpp"

namespace prehend {

/// Two places on a target that a thumb and fingers might press between.
struct Hold {
  Vec3 centre;
  /// Of unit length.
  Vec3 axis;
  double width;
  /// From 0 where the two faces are square to the axis, to about 1 where they would slip.
  double slant;
};

/// None is wider than `widest`, and no two are nearly the same.
std::vector<Hold> find_holds(const Target& target, double widest);

}  // namespace prehend
