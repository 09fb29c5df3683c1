#include "mesh/fill_gauge.hpp"

#include "mesh/clip.hpp"

// A hull touches the solid, so if it fills deeper than some height it meets the surface lifted by
// that height. Clipping the lifted faces to the hull finds that, at any height and in closed
// hollows too. Where lifted faces cross, as over a groove, it can miss a little, so the coarse
// tolerance is also proved on the hull's facets, by branch and bound.

namespace prehend {
namespace {

/// Clips triangles to one hull.
class HullClipper {
 public:
  explicit HullClipper(const ConvexHull& hull) {
    for (const ConvexHull::Facet& facet : hull.facets) {
      planes_.push_back(facet.plane);
    }
  }

  /// The part inside, until the next call.
  std::span<const Vec3> clip(const Triangle& triangle) {
    crossing_.clear();
    for (auto plane = planes_.begin(); plane != planes_.end(); ++plane) {
      const Vec3 heights{inner(Point{triangle[0]}, *plane), inner(Point{triangle[1]}, *plane),
                         inner(Point{triangle[2]}, *plane)};
      if (smallest(heights) >= 0.0) {
        // What rules out one triangle is likely to rule out the next.
        std::rotate(planes_.begin(), plane, plane + 1);
        return {};
      }
      if (largest(heights) > 0.0) {
        crossing_.push_back(*plane);
      }
    }
    polygon_.assign(triangle.begin(), triangle.end());
    for (const Plane& plane : crossing_) {
      clip_polygon(polygon_, plane, spare_);
      std::swap(polygon_, spare_);
    }
    return polygon_;
  }

 private:
  std::vector<Plane> planes_;
  std::vector<Plane> crossing_;
  std::vector<Vec3> polygon_;
  std::vector<Vec3> spare_;
};

/// A triangle of a hull's facet that is still to be searched, and what is known of a point near it.
struct FacetPatch {
  Triangle corners{};
  Vec3 known_point{0.0};
  /// Negative in the solid, and zero if the side is not known.
  double known_depth = 0.0;

  /// Whether the surface cannot pass between the known point and one that is `clear` of it.
  [[nodiscard]] bool shares_side_with(const Vec3& point, double clear) const {
    return known_depth != 0.0 &&
           glm::distance(point, known_point) < 0.999 * (std::abs(known_depth) + clear);
  }
};

Sphere sphere_round(const Triangle& triangle) {
  const Vec3 centre = centroid(triangle);
  return {centre, std::sqrt(largest({length_squared(triangle[0] - centre),
                                     length_squared(triangle[1] - centre),
                                     length_squared(triangle[2] - centre)}))};
}

/// The distance from one face is a convex function, so it is greatest at a corner of the patch.
bool lies_within(double distance, const Triangle& patch, const Triangle& face) {
  return std::all_of(patch.begin(), patch.end(), [&](const Vec3& corner) {
    return length_squared(nearest_point_on(face, corner) - corner) <= square(distance);
  });
}

/// Across its longest side.
std::array<Triangle, 2> halves_of(Triangle triangle) {
  const Vec3 sides{length_squared(triangle[1] - triangle[0]),
                   length_squared(triangle[2] - triangle[1]),
                   length_squared(triangle[0] - triangle[2])};
  const int longest = sides.x == largest(sides) ? 0 : (sides.y == largest(sides) ? 1 : 2);
  std::rotate(triangle.begin(), triangle.begin() + longest, triangle.end());
  const Vec3 middle = (triangle[0] + triangle[1]) / 2.0;
  return {Triangle{triangle[0], middle, triangle[2]}, Triangle{middle, triangle[1], triangle[2]}};
}

bool holds(const ConvexHull& hull, const Vec3& point) {
  return std::all_of(hull.facets.begin(), hull.facets.end(),
                     [&](const auto& facet) { return inner(Point{point}, facet.plane) <= 0.0; });
}

/// The parts of the lifted faces that lie in a hull.
struct LiftedFaces {
  std::vector<Triangle> triangles;
  std::vector<Index> faces;

  void add(std::span<const Vec3> polygon, Index face) {
    for (std::size_t corner = 2; corner < polygon.size(); ++corner) {
      triangles.push_back({polygon[0], polygon[corner - 1], polygon[corner]});
      faces.push_back(face);
    }
  }
};

}  // namespace

double way_out(const ConvexHull& hull, const Probe& probe) {
  double distance = infinity;
  for (const ConvexHull::Facet& facet : hull.facets) {
    const double depth = -inner(Point{probe.position}, facet.plane);
    const double rate = glm::dot(facet.plane.normal, probe.normal);
    if (depth <= 0.0) {
      return 0.0;
    }
    distance = depth < distance * rate ? depth / rate : distance;
  }
  return distance;
}

FillGauge::FillGauge(const Solid& solid, std::vector<bool> is_modelled,
                     const Tolerances& tolerances)
    : solid_{solid},
      is_modelled_{std::move(is_modelled)},
      has_modelled_{std::ranges::find(is_modelled_, true) != is_modelled_.end()},
      tolerances_{tolerances} {}

/// A lifted point may be near another face, or in the solid. From the first it can back away.
std::optional<Probe> FillGauge::free_point_near(const ConvexHull& hull, Vec3 point, Index face,
                                                double height) const {
  for (int step = 0; step < 4; ++step) {
    const SurfaceIndex::Nearest nearest = solid_.surface().nearest(point, face);
    if (nearest.distance < 0.5 * height) {
      break;
    }
    const Vec3 away = (point - nearest.position) / nearest.distance;
    if (nearest.distance > 0.999 * height) {
      if (holds(hull, point) && !solid_.contains(point)) {
        return Probe{{point, away}, nearest.distance};
      }
      break;
    }
    point += 1.5 * (height - nearest.distance) * away;
    face = nearest.face;
  }
  return std::nullopt;
}

std::vector<Probe> FillGauge::swallowed(const ConvexHull& hull, const Tolerances& heights,
                                        std::size_t count) const {
  const auto height_of = [&](Index face) {
    return is_modelled_[face] ? heights.fine : heights.coarse;
  };
  HullClipper clipper{hull};
  LiftedFaces lifted;
  for (const Index face : solid_.surface().faces_near(bounds_of(hull.vertices), heights.coarse)) {
    const Triangle triangle = solid_.mesh().triangle(solid_.mesh().faces[face]);
    const auto [a, b, c] = triangle;
    const Vec3 lift = height_of(face) * direction_or(area_vector(triangle), Vec3{0.0});
    lifted.add(clipper.clip({a + lift, b + lift, c + lift}), face);
    if (solid_.is_sheet(face)) {
      lifted.add(clipper.clip({a - lift, b - lift, c - lift}), face);
    }
  }
  std::vector<Probe> probes;
  const auto try_point = [&](const Vec3& point, Index face) {
    if (const std::optional<Probe> probe = free_point_near(hull, point, face, height_of(face))) {
      probes.push_back(*probe);
    }
  };
  Index guess = lifted.faces.empty() ? 0 : lifted.faces[0];
  for (const SurfaceSample& sample : sample_surface(lifted.triangles, count)) {
    guess = solid_.surface().nearest(sample.position, guess).face;
    try_point(sample.position, guess);
  }
  // What is left may be a small hole among faces that are buried or crowded.
  const bool is_sparse = probes.size() * 4 < count;
  for (std::size_t i = 0; is_sparse && i < lifted.faces.size() && probes.size() < count; ++i) {
    try_point(centroid(lifted.triangles[i]), lifted.faces[i]);
  }
  return probes;
}

/// The deepest point that it meets, of those deeper than `least`. It stops at one deeper than
/// `enough`; otherwise no point of the facets is more than `gauge_slack` times as deep as both.
/// Depth changes no faster than position, which bounds it over a patch.
Probe FillGauge::search_facets(const Mesh& facets, double least, double enough) const {
  const Mesh& mesh = solid_.mesh();
  const SurfaceIndex& surface = solid_.surface();
  std::vector<FacetPatch> patches;
  patches.reserve(facets.faces.size());
  for (const Face& face : facets.faces) {
    patches.push_back({facets.triangle(face)});
  }
  Probe deepest{{}, least};
  Index guess = 0;
  while (!patches.empty() && deepest.depth <= enough) {
    const FacetPatch patch = patches.back();
    patches.pop_back();
    const double bound = gauge_slack * deepest.depth;
    const auto [centre, radius] = sphere_round(patch.corners);
    if (lies_within(bound, patch.corners, mesh.triangle(mesh.faces[guess]))) {
      continue;
    }
    const double reach = std::max(radius - 0.5 * bound, bound);
    const auto near = surface.nearest_within(reach, centre, guess);
    const auto [position, distance, face] =
        near.value_or(SurfaceIndex::Nearest{centre, reach, guess});
    guess = face;
    if (distance + radius <= bound) {
      continue;
    }
    double depth = -distance;
    const bool is_side_known = patch.shares_side_with(centre, distance);
    if (!is_side_known && distance < std::min(deepest.depth, radius - bound)) {
      // It must be halved whichever side it is on.
      depth = 0.0;
    } else if (is_side_known ? patch.known_depth > 0.0 : !solid_.contains(centre)) {
      const SurfaceIndex::Nearest foot = near ? *near : surface.nearest(centre, guess);
      depth = foot.distance;
      if (depth > deepest.depth) {
        deepest = {{centre, (centre - foot.position) / depth}, depth};
      }
    }
    if (depth + radius > bound) {
      for (const Triangle& half : halves_of(patch.corners)) {
        patches.push_back({half, centre, depth});
      }
    }
  }
  return deepest;
}

std::vector<Probe> FillGauge::faults(const ConvexHull& hull, std::size_t count) const {
  std::vector<Probe> probes = swallowed(hull, tolerances_, count);
  if (probes.empty()) {
    const Probe find = search_facets(to_mesh(hull), tolerances_.coarse, tolerances_.coarse);
    if (find.depth > tolerances_.coarse) {
      // A little lower, so that it is well inside the hull.
      probes.push_back(
          {{find.position - 0.1 * find.depth * find.normal, find.normal}, 0.9 * find.depth});
    }
  }
  return probes;
}

bool FillGauge::allows_joining(const ConvexHull& both, const ConvexHull& a,
                               const ConvexHull& b) const {
  const auto lies_in = [&](const ConvexHull& part) {
    std::vector<bool> is_its;
    is_its.reserve(both.vertices.size());
    for (const Vec3& vertex : both.vertices) {
      is_its.push_back(std::ranges::find(part.vertices, vertex) != part.vertices.end());
    }
    return [is_its](const Face& face) {
      return is_its[face[0]] && is_its[face[1]] && is_its[face[2]];
    };
  };
  Mesh bridges = to_mesh(both);
  std::erase_if(bridges.faces, lies_in(a));
  std::erase_if(bridges.faces, lies_in(b));
  const auto passes_facets = [&] {
    return search_facets(bridges, tolerances_.coarse, tolerances_.coarse).depth <=
           tolerances_.coarse;
  };
  // Whichever is likelier to fail goes first.
  return has_modelled_ ? swallowed(both, tolerances_, 4).empty() && passes_facets()
                       : passes_facets() && swallowed(both, tolerances_, 4).empty();
}

bool FillGauge::is_tolerable(const ConvexHull& hull) const {
  const double coarse = tolerances_.coarse;
  return swallowed(hull, {coarse, coarse}, 4).empty() &&
         search_facets(to_mesh(hull), coarse, coarse).depth <= coarse;
}

std::vector<Probe> FillGauge::faults_between(const ConvexHull& from, const ConvexHull& to,
                                             std::size_t tries, std::size_t wanted) const {
  std::vector<Probe> probes;
  Index guess = 0;
  for (std::size_t i = 1; i <= tries && probes.size() < wanted; ++i) {
    // By the R3 sequence.
    const Vec3 picks = glm::fract(static_cast<double>(i) * Vec3{0.8191725, 0.6710436, 0.5497005});
    const auto pick = [](const ConvexHull& hull, double fraction) {
      return hull
          .vertices[static_cast<Index>(fraction * static_cast<double>(hull.vertices.size()))];
    };
    const Vec3 point = glm::mix(pick(from, picks.x), pick(to, picks.y), 0.2 + 0.6 * picks.z);
    const auto near = solid_.surface().nearest_within(tolerances_.coarse, point, guess);
    guess = near ? near->face : guess;
    const bool is_far = !near || (is_modelled_[guess] && near->distance > tolerances_.fine);
    if (is_far && !solid_.contains(point)) {
      const auto [foot, depth, face] = near ? *near : solid_.surface().nearest(point, guess);
      probes.push_back({{point, (point - foot) / depth}, depth});
    }
  }
  return probes;
}

/// The distance along the probe's normal to the opposite wall.
double FillGauge::clearance_ahead(const Probe& probe) const {
  double clearance = infinity;
  for (const auto& crossing : solid_.surface().crossings(probe.position, probe.normal)) {
    clearance = std::min(clearance, crossing.distance);
  }
  return clearance;
}

double FillGauge::depth_over(const ConvexHull& hull, const Probe& probe, double clearance) const {
  const double rise = std::clamp((clearance - probe.depth) / 2.0, 0.0, way_out(hull, probe));
  return std::max(probe.depth,
                  solid_.surface().nearest(probe.position + rise * probe.normal, 0).distance);
}

double FillGauge::severity(const ConvexHull& hull, std::span<const Probe> probes) const {
  const double wide = 40.0 * tolerances_.coarse;
  double worst = 0.0;
  for (std::size_t i = 0; i < probes.size(); i += 1 + probes.size() / 17) {
    const double clearance = clearance_ahead(probes[i]);
    const double weight = std::clamp(wide / clearance, 1.0, 8.0);
    worst = std::max(worst, weight * depth_over(hull, probes[i], clearance));
  }
  return worst;
}

double FillGauge::depth(const ConvexHull& hull, double known) const {
  const double low = std::max(0.9 * known, tolerances_.fine / 5.0);
  for (const Probe& probe : swallowed(hull, {low, std::max(low, tolerances_.coarse / 15.0)}, 40)) {
    known = std::max(known, depth_over(hull, probe, clearance_ahead(probe)));
  }
  const double least = std::max(known, tolerances_.coarse / 3.0);
  const double found = search_facets(to_mesh(hull), least, infinity).depth;
  return found > least ? found : known;
}

}  // namespace prehend
