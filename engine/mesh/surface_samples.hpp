#pragma once

#include "mesh/mesh.hpp"

namespace prehend {

struct SurfaceSample {
  Vec3 position;
  Vec3 normal;
};

double area_of(std::span<const Triangle> surface);

/// About `count` points, spread evenly by area, and the same each time.
std::vector<SurfaceSample> sample_surface(std::span<const Triangle> surface, std::size_t count);

/// The mean of some vectors, and the directions in which they spread most, less and least.
struct Spread {
  Vec3 mean{0.0};
  std::array<Vec3, 3> axes{};
};

Spread spread_of(std::span<const SurfaceSample> samples, Vec3 SurfaceSample::*vector);

}  // namespace prehend
