#include "physics/nail.hpp"

#include "collision/distance.hpp"

namespace prehend {
namespace {

/// m, beyond the fingertip's flesh.
constexpr double nail_length = 0.8 * millimetre;
/// m. A fingertip that is further over the rim has come down on the face.
constexpr double deepest_catch = 1.0 * millimetre;
/// Of the angle from the phalanx's axis to the rim.
constexpr double widest_nail_cosine = 0.2;
/// Of the fingertip's radius. Nearer than this to the thing's plane, the flesh meets it square.
constexpr double least_overhang = 0.25;

}  // namespace

std::optional<NailTouch> nail_touch(const Convex& phalanx, const Body& body, double range) {
  if (body.thin_slabs().empty()) {
    return std::nullopt;
  }
  const auto& [root, centre] = phalanx.axis();
  const double radius = phalanx.radius_at(centre);
  const Convex tip = Convex::capsule({centre, radius}, {centre, radius});
  std::optional<Vec3> edge;
  range += 0.5 * radius;
  body.visit_near({&tip}, range, [&](const Convex& piece, Index /*index*/) {
    if (const auto found = separation({&tip}, body.placed(piece), range)) {
      range = found->gap;
      edge = found->on_b + piece.largest_radius() * found->normal;
    }
  });
  if (!edge) {
    return std::nullopt;
  }
  const Vec3 offset = centre - *edge;
  const auto height_over = [&](const Slab& slab) {
    return glm::dot(offset, body.rotation() * slab.normal);
  };
  const Slab& slab = *std::max_element(
      body.thin_slabs().begin(), body.thin_slabs().end(),
      [&](auto& a, auto& b) { return std::abs(height_over(a)) < std::abs(height_over(b)); });
  const bool is_above = height_over(slab) > 0.0;
  const double height = std::abs(height_over(slab));
  const Vec3 up = body.rotation() * (is_above ? slab.normal : -slab.normal);
  const Vec3 aside = reject(offset, up);
  const double level = glm::dot(body.to_local(*edge), slab.normal);
  const double thickness = is_above ? level - slab.low : slab.high - level;
  if (height < least_overhang * radius || glm::length(aside) < nail_length ||
      glm::dot(glm::normalize(offset), glm::normalize(root - centre)) < widest_nail_cosine) {
    return std::nullopt;
  }
  // It reaches as far out as it would if the fingertip stood on what the thing lies on.
  const double standing = std::max(radius - thickness, 0.0);
  const double gap = glm::length(aside) -
                     std::sqrt(square(radius + nail_length) - square(std::min(height, standing)));
  const Vec3 outward = glm::normalize(aside);
  return NailTouch{{*edge - up * (thickness / 2.0) + outward * (gap / 2.0), outward, gap},
                   -up * std::max(height - standing, 0.0),
                   height < radius + nail_length && gap > -deepest_catch};
}

}  // namespace prehend
