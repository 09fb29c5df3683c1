#pragma once

#include "collision/distance.hpp"

namespace prehend {

/// Fills in the points and the normal for two shapes whose cores overlap, by Bullet's expanding
/// polytope algorithm. False if that fails.
bool deepest_points(const PlacedConvex& a, const PlacedConvex& b, Separation& result);

}  // namespace prehend
