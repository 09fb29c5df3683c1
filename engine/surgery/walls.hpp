#pragma once

#include "mesh/convex_hull.hpp"
#include "surgery/edit.hpp"

namespace prehend {

/// Where a surface enters a convex tool: what is needed to line the hollow that it leaves.
struct Mouth {
  /// A spot at which one of the tool's edges pierces the surface. The rim comes to it along one
  /// facet, and leaves along the other.
  struct Piercing {
    Index arriving;
    Index leaving;
    Index spot;
  };

  /// For each facet, the edges on it of the surface that is taken away.
  std::vector<std::vector<Edge>> rims;
  std::vector<Piercing> piercings;
};

/// Adds the part of the tool's surface that is within the solid. `normal_at` takes a place and its
/// facet's inward normal. False, with no face added, if the mouth's edges do not add up.
bool add_walls(Edit& edit, const ConvexHull& tool, Mouth mouth,
               const std::function<Vec3(const Vec3&, const Vec3&)>& normal_at);

}  // namespace prehend
