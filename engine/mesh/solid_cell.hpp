#pragma once

#include "mesh/convex_hull.hpp"
#include "mesh/solid.hpp"

namespace prehend {

/// An edge at which a modelled surface folds toward free space, so that no convex piece can follow
/// both of its faces.
struct Crease {
  Segment edge;
  std::array<Vec3, 2> normals;
  double angle;
};

/// The part of a solid that lies behind some planes.
struct SolidCell {
  std::vector<Plane> walls;
  std::vector<Triangle> surface;
  /// Without those that lie in a wall.
  std::vector<Crease> creases;
};

SolidCell whole_cell(const Solid& solid, const FaceLinks& links,
                     const std::vector<bool>& is_modelled);

/// The part behind one more plane. What is within `thickness` of that counts as lying in it.
SolidCell cell_behind(const SolidCell& cell, const Plane& wall, double thickness);

/// Points whose hull is that of the solid within the cell. None if it holds no solid.
std::vector<Vec3> points_of(const SolidCell& cell, const Solid& solid, double thickness);

}  // namespace prehend
