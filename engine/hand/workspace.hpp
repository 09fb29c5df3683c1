#pragma once

#include <functional>

#include "hand/finger_ik.hpp"
#include "mesh/mesh.hpp"

// Peña Pitarch 2007, chapter 4. The thesis solves for every singular surface symbolically and draws
// them all. Here only those on the boundary are found: the nearest reachable point to one outside
// is where the columns of the joints that are not at a limit have lost rank.

namespace prehend {

enum class SingularSet {
  /// The whole Jacobian has lost rank, as in a straight finger.
  type_1,
  /// Some joints are at their limits, and the rest have lost rank.
  type_2,
  /// So many are at their limits that at most two are left.
  type_3
};

struct Workspace {
  /// Closed, in the wrist's frame, with normals.
  Mesh boundary;
  /// For each vertex, the pose that puts the tip there, and which set that is in.
  std::vector<DigitAngles> poses;
  std::vector<SingularSet> sets;
};

/// `spacing` is the length of an edge.
Workspace find_workspace(const FingerChain& chain, double spacing);

/// How near the tip can come to a surface. `nearest_on` gives that surface's nearest point, in the
/// wrist's frame.
double reach_gap(const FingerChain& chain, const std::function<Vec3(const Vec3&)>& nearest_on);

}  // namespace prehend
