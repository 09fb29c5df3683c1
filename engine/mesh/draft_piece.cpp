#include "mesh/draft_piece.hpp"

#include "mesh/clip.hpp"
#include "mesh/piece_hull.hpp"

namespace prehend {
namespace {

/// Whether a facet of `hull` has all of `other` more than `gap` in front of it.
bool faces_away_from(const ConvexHull& hull, const ConvexHull& other, double gap) {
  return std::any_of(hull.facets.begin(), hull.facets.end(), [&](const auto& facet) {
    return std::all_of(other.vertices.begin(), other.vertices.end(),
                       [&](const Vec3& vertex) { return inner(Point{vertex}, facet.plane) > gap; });
  });
}

}  // namespace

DraftPiece::DraftPiece(ConvexHull outline, std::vector<std::shared_ptr<const Share>> its_shares)
    : hull{std::move(outline)}, box{bounds_of(hull.vertices)}, shares{std::move(its_shares)} {
  for (const auto& [plane, corners] : hull.facets) {
    for (std::size_t i = 2; i < corners.size(); ++i) {
      const Triangle base{hull.vertices[corners[0]], hull.vertices[corners[i - 1]],
                          hull.vertices[corners[i]]};
      volume += glm::dot(area_vector(base), base[0] - hull.vertices.front()) / 3.0;
    }
  }
}

std::optional<DraftPiece> piece_of(SolidCell cell, const Solid& solid,
                                   const CellPrecision& precision) {
  const std::vector<Vec3> points = points_of(cell, solid, precision.plane_thickness);
  if (points.empty()) {
    return std::nullopt;
  }
  const auto share = std::make_shared<const DraftPiece::Share>(
      DraftPiece::Share{std::move(cell), hull_with_volume(points, precision.flat_margin)});
  return DraftPiece{share->hull, {share}};
}

std::vector<DraftPiece> cut_cell(const SolidCell& cell, const Plane& cut, const Solid& solid,
                                 const CellPrecision& precision) {
  std::vector<DraftPiece> sides;
  for (const Plane& wall : {cut, flipped(cut)}) {
    if (std::optional<DraftPiece> side =
            piece_of(cell_behind(cell, wall, precision.plane_thickness), solid, precision)) {
      sides.push_back(std::move(*side));
    }
  }
  return sides;
}

std::optional<DraftPiece> joined(const DraftPiece& a, const DraftPiece& b) {
  std::vector<Vec3> points = a.hull.vertices;
  points.insert(points.end(), b.hull.vertices.begin(), b.hull.vertices.end());
  std::optional<ConvexHull> hull = convex_hull(points);
  if (!hull) {
    return std::nullopt;
  }
  DraftPiece both{std::move(*hull), a.shares};
  both.shares.insert(both.shares.end(), b.shares.begin(), b.shares.end());
  return both;
}

bool are_neighbours(const DraftPiece& a, const DraftPiece& b, double reach) {
  return a.box.overlaps(b.box, reach) && !faces_away_from(a.hull, b.hull, reach) &&
         !faces_away_from(b.hull, a.hull, reach);
}

}  // namespace prehend
