#include "mesh/clip.hpp"

namespace prehend {

void clip_polygon(std::span<const Vec3> polygon, const Plane& plane, std::vector<Vec3>& kept) {
  kept.clear();
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vec3& from = polygon[i];
    const Vec3& to = polygon[i + 1 == polygon.size() ? 0 : i + 1];
    const double from_height = inner(Point{from}, plane);
    const double to_height = inner(Point{to}, plane);
    if (from_height <= 0.0) {
      kept.push_back(from);
    }
    const bool retraces_segment = polygon.size() == 2 && i == 1;
    if (from_height * to_height < 0.0 && !retraces_segment) {
      kept.push_back(glm::mix(from, to, from_height / (from_height - to_height)));
    }
  }
}

}  // namespace prehend
