#include "collision/slab.hpp"

#include <glm/matrix.hpp>

namespace prehend {

// A solid is thinnest about where its mass is spread least, which inverse iteration finds.
std::vector<Slab> thin_slabs(const CollisionShape& shape, const MassProperties& solid,
                             double thickest) {
  const Mat3& inertia = solid.inertia;
  const Mat3 spread = Mat3{(inertia[0][0] + inertia[1][1] + inertia[2][2]) / 2.0 + 1e-12} - inertia;
  const Mat3 tightness = glm::inverse(spread);
  std::vector<Slab> slabs;
  for (const Vec3& start : {unit_x, unit_y, unit_z}) {
    Slab slab{start, infinity, -infinity};
    for (int round = 0; round < 8; ++round) {
      slab.normal = direction_or(tightness * slab.normal, start);
    }
    if (glm::dot(slab.normal, spread * slab.normal) > square(thickest / 2.0) ||
        std::any_of(slabs.begin(), slabs.end(), [&](const Slab& other) {
          return std::abs(glm::dot(other.normal, slab.normal)) > 0.99;
        })) {
      continue;
    }
    for (const Convex& piece : shape.pieces()) {
      Index vertex = 0;
      const auto extent = [&](const Vec3& way) {
        return glm::dot(piece.support(way, vertex), way) + piece.largest_radius();
      };
      slab.high = std::max(slab.high, extent(slab.normal));
      slab.low = std::min(slab.low, -extent(-slab.normal));
    }
    if (slab.low < slab.high && slab.high - slab.low <= thickest) {
      slabs.push_back(slab);
    }
  }
  return slabs;
}

}  // namespace prehend
