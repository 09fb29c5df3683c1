#pragma once

#include "analysis/contact_map.hpp"
#include "rig/subdivide.hpp"

// A contact map as colours on a mesh.

namespace prehend {

/// N. The ends of the colour scale, which is logarithmic.
inline constexpr double least_colored_force = 0.1;
inline constexpr double most_colored_force = 30.0;

/// From 0 to 1 along that scale.
double place_on_scale(double force);
/// sRGB, from dark violet through red to pale yellow, and ever lighter.
Vec3 scale_color(double place);

/// Cuts the faces along the outline of the touches. Those within get a new finish, the last, and
/// vertices whose colour shows the force and whose U is that force in newtons. The old vertices
/// keep their numbers. Returns where each new one lies between earlier ones.
std::vector<EdgePoint> mark_touches(SkinnedMesh& skin, std::vector<Touch> touches);

}  // namespace prehend
