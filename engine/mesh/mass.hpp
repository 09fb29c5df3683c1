#pragma once

#include "mesh/mesh.hpp"

namespace prehend {

/// Of a solid of uniform density.
struct MassProperties {
  double volume = 0.0;
  Vec3 centre{0.0};
  /// About the centre, for each kilogram (m²).
  Mat3 inertia{0.0};
};

/// Of the solid that a closed mesh bounds. The volume is negative if the mesh is inside out.
MassProperties mass_properties(const Mesh& mesh);

MassProperties box_mass_properties(const Vec3& size);
MassProperties ball_mass_properties(double radius);
/// Along Y.
MassProperties cylinder_mass_properties(double radius, double height);

}  // namespace prehend
