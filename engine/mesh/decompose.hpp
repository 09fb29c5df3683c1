#pragma once

#include <functional>

#include "mesh/convex_hull.hpp"

namespace prehend {

inline constexpr std::size_t most_convex_pieces = 512;

/// Changes whenever `decompose` would give other pieces, so that caches can tell.
inline constexpr std::uint32_t decomposition_revision = 3;

/// Is told the fraction done, from 0 to 1. It may throw to abandon the work.
using Progress = std::function<void(double)>;

struct Decomposition {
  std::vector<ConvexHull> pieces;
  /// Metres. The greatest distance from the mesh of a point that is in a piece and not in the
  /// solid.
  double error = 0.0;
  /// Whether the error is more than was aimed for, for want of pieces or time, or as the mesh is
  /// torn.
  bool stopped_short = false;
};

/// Convex pieces that cover the surface to 0.15 mm, and fill free space less than 1.5 mm deep. Over
/// modelled faces they fill 0.05 mm, or as little as the piece limit allows. Things over half
/// a metre across are followed in proportion, and so are tiny ones. The mesh may be open or
/// non-manifold, but must be welded, face outward and have some area. The same mesh gives the same
/// pieces.
Decomposition decompose(const Mesh& mesh, const Progress& progress = {});

}  // namespace prehend
