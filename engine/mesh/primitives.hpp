#pragma once

#include "mesh/mesh.hpp"

// Meshes centred on the origin, with normals and UVs.

namespace prehend {

/// A point of an outline in the XY plane, and its V.
struct Ring {
  Vec3 position;
  Vec3 normal;
  double v;
};

/// Turns an outline about Y. It runs clockwise round the solid: outward on top, and down outside.
Mesh lathe(std::span<const Ring> outline);

/// The UVs lay the faces +X, -X, +Y, -Y, +Z, -Z side by side, each a sixth of the image's width.
Mesh box_mesh(const Vec3& size);

/// U runs around Y, and V from top to bottom.
Mesh ball_mesh(double radius);

/// Along Y. U runs around; V crosses the top to 0.1, the side to 0.9, and then the bottom.
Mesh cylinder_mesh(double radius, double height);

}  // namespace prehend
