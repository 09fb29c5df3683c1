#include "mesh/surface_samples.hpp"

#include <glm/matrix.hpp>

namespace prehend {

double area_of(std::span<const Triangle> surface) {
  double area = 0.0;
  for (const Triangle& triangle : surface) {
    area += glm::length(area_vector(triangle));
  }
  return area;
}

// One sample for each share of the area, placed by the golden ratio and the R2 sequence.
std::vector<SurfaceSample> sample_surface(std::span<const Triangle> surface, std::size_t count) {
  std::vector<SurfaceSample> samples;
  const double share = area_of(surface) / static_cast<double>(count);
  double covered = 0.0;
  for (const Triangle& triangle : surface) {
    const Vec3 area = area_vector(triangle);
    covered += glm::length(area);
    while (share > 0.0) {
      const auto number = static_cast<double>(samples.size() + 1);
      if (covered <= (number - 1.0 + glm::fract(number * 0.6180339887)) * share) {
        break;
      }
      const double u = glm::fract(number * 0.7548776662);
      const double v = glm::fract(number * 0.5698402910);
      const bool folds = u + v > 1.0;
      samples.push_back({triangle[0] + (folds ? 1.0 - u : u) * (triangle[1] - triangle[0]) +
                             (folds ? 1.0 - v : v) * (triangle[2] - triangle[0]),
                         direction_or(area, unit_y)});
    }
  }
  return samples;
}

// By power iteration.
Spread spread_of(std::span<const SurfaceSample> samples, Vec3 SurfaceSample::*vector) {
  Vec3 mean{0.0};
  for (const SurfaceSample& sample : samples) {
    mean += sample.*vector / static_cast<double>(samples.size());
  }
  Mat3 spread{0.0};
  for (const SurfaceSample& sample : samples) {
    spread += glm::outerProduct(sample.*vector - mean, sample.*vector - mean);
  }
  Vec3 first = glm::normalize(Vec3{0.8, 0.5, 0.3});
  Vec3 second = perpendicular(first);
  for (int round = 0; round < 40; ++round) {
    first = direction_or(spread * first, first);
    second = direction_or(reject(spread * second, first), perpendicular(first));
  }
  return {mean, {first, second, direction_or(glm::cross(first, second), unit_z)}};
}

}  // namespace prehend
