#pragma once

#include <optional>

#include "collision/convex.hpp"

namespace prehend {

/// The nearest points of two shapes' cores, or the deepest if the cores overlap.
struct Separation {
  Vec3 on_a{0.0};
  Vec3 on_b{0.0};
  /// From b toward a.
  Vec3 normal{unit_y};
  /// Between the rounded surfaces; negative when they overlap.
  double gap = 0.0;
  /// Where the search ended on each polytope.
  Index vertex_a = 0;
  Index vertex_b = 0;
};

/// Where a search between two shapes ended. The next is far shorter if they have hardly moved.
struct SearchHint {
  /// From b toward a, in b's frame. Zero if there has been none.
  Vec3 direction{0.0};
  Index vertex_b = 0;
};

/// By Gilbert, Johnson and Keerthi's algorithm. None if the gap is over `margin`.
std::optional<Separation> separation(const PlacedConvex& a, const PlacedConvex& b, double margin,
                                     SearchHint* hint = nullptr);

}  // namespace prehend
