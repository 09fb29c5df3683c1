#pragma once

#include <functional>

#include "mesh/convex_hull.hpp"

namespace prehend {

inline constexpr std::size_t most_convex_pieces = 128;

/// Changes whenever `decompose` would give other pieces, so that caches can tell.
inline constexpr std::uint32_t decomposition_revision = 2;

/// Is told the fraction done, from 0 to 1. It may throw to abandon the work.
using Progress = std::function<void(double)>;

/// Convex pieces whose union follows the surface to about a millimetre, for objects of the sizes
/// that hands hold, and in proportion for larger and smaller ones. The mesh may be open or
/// non-manifold, but must face outward and have some area. The same mesh gives the same pieces.
std::vector<ConvexHull> decompose(const Mesh& mesh, const Progress& progress = {});

}  // namespace prehend
