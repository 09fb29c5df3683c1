#pragma once

#include "mesh/polygons.hpp"

// Welded meshes with hollows and holes. They are given in millimetres, and made in metres.

namespace prehend {

/// Turns an outline of radii and heights about Y. It runs outward underneath, and up the outside.
/// One that neither closes nor ends on the axis makes a sheet.
Mesh turned_shape(std::span<const Vec2> outline, Index segments);

Mesh plate_shape(double radius, double thickness, Index segments);
/// It widens upward, so that several nest.
Mesh cup_shape(double radius, double height, double wall, Index segments);
Mesh tube_shape(double radius, double bore, double height, Index segments);
/// A cylinder 30 mm high with a blind hole 20 mm deep, whose wall has `rings` rows of faces.
Mesh socket_shape(double radius, double bore, Index segments, int rings = 1);
Mesh ring_shape(double radius, double section_radius, Index segments);
/// Half a ball. With no wall it is a single sheet.
Mesh bowl_shape(double radius, double wall, Index segments);
Mesh tray_shape(double width, double height, double wall);

struct Bore {
  /// X and Y.
  Vec2 centre;
  /// To its corners.
  double radius;
  Index sides;
};

/// A square block with holes right through it along Z.
Mesh drilled_block(double width, double thickness, std::span<const Bore> bores);

/// Moved, and then rounded to micrometres as a file would be.
Mesh as_saved(Mesh mesh, const Pose& pose);

}  // namespace prehend
