#include "mesh/cut_choice.hpp"

#include "mesh/clip.hpp"

namespace prehend {
namespace {

/// Judges cuts of one cell from a few of its points and probes.
class CutJudge {
 public:
  CutJudge(const SolidCell& cell, const ConvexHull& hull, std::span<const Probe> faults,
           double tolerance)
      : cell_{cell},
        hull_{hull},
        probes_{faults},
        bearings_(faults.begin(), faults.end()),
        samples_{sample_surface(cell.surface,
                                std::min<std::size_t>(40 + cell.surface.size() / 40, 400))},
        tolerance_{tolerance} {
    for (const SurfaceSample& sample : samples_) {
      points_.push_back(sample.position);
    }
    // Samples seldom fall on the ridges that hold a hull up.
    for (std::size_t i = 0; i < hull.vertices.size(); i += 1 + hull.vertices.size() / 100) {
      points_.push_back(hull.vertices[i]);
    }
    for (std::size_t i = 0; i < cell.creases.size(); i += 1 + cell.creases.size() / 30) {
      points_.push_back(cell.creases[i].edge.start);
      points_.push_back(cell.creases[i].edge.end);
    }
  }

  [[nodiscard]] std::optional<Plane> best_cut() const {
    std::optional<Plane> best;
    double least = infinity;
    const auto judge = [&](std::span<const Plane> cuts, double handicap) {
      for (const Plane& cut : cuts) {
        const auto [low, high] = extent_along(cut.normal);
        if (std::min(cut.offset - low, high - cut.offset) < 0.2 * tolerance_) {
          continue;
        }
        const std::vector<Vec3> rim = section(cut);
        double cost = handicap * cost_behind(cut, rim);
        if (cost < least && (cost += handicap * cost_behind(flipped(cut), rim)) < least) {
          least = cost;
          best = cut;
        }
      }
    };
    // A cut along a crease is rid of it for good, and one beside it leaves a sliver.
    judge(cuts_along_creases(), 1.0);
    if (!best || cell_.creases.size() > 12) {
      judge(cuts_across_hollows(), 3.0);
    }
    return best;
  }

 private:
  [[nodiscard]] std::pair<double, double> extent_along(const Vec3& normal) const {
    double low = infinity;
    double high = -infinity;
    for (const Vec3& vertex : hull_.vertices) {
      low = std::min(low, glm::dot(vertex, normal));
      high = std::max(high, glm::dot(vertex, normal));
    }
    return {low, high};
  }

  /// Planes that halve the angle at a crease, and those of a sharp one's faces. Creases are picked
  /// by their length times their angle.
  [[nodiscard]] std::vector<Plane> cuts_along_creases() const {
    const auto weight = [](const Crease& crease) {
      return crease.angle * glm::distance(crease.edge.start, crease.edge.end);
    };
    double share = 0.0;
    for (const Crease& crease : cell_.creases) {
      share += weight(crease) / 10.0;
    }
    std::vector<Plane> cuts;
    const auto add = [&](const Vec3& point, const Vec3& normal) {
      const auto is_same = [&](const Plane& cut) {
        return std::abs(glm::dot(cut.normal, normal)) > 1.0 - 1e-6 &&
               std::abs(inner(Point{point}, cut)) < tolerance_;
      };
      if (std::none_of(cuts.begin(), cuts.end(), is_same)) {
        cuts.push_back(plane_through(Point{point}, normal));
      }
    };
    double covered = 0.0;
    double picked = 0.0;
    for (const Crease& crease : cell_.creases) {
      covered += weight(crease);
      if (covered <= (picked + glm::fract((picked + 1.0) * std::numbers::phi)) * share) {
        continue;
      }
      picked = std::max(picked + 1.0, std::floor(covered / share));
      const auto [first, second] = crease.normals;
      const Vec3 along = crease.edge.end - crease.edge.start;
      add(crease.edge.start, direction_or(glm::cross(along, first + second), first));
      if (crease.angle > 15.0 * degree) {
        add(crease.edge.start, first);
        add(crease.edge.start, second);
      }
    }
    return cuts;
  }

  /// Planes across the cell's own axes, and planes at the surface under its deepest probe.
  [[nodiscard]] std::vector<Plane> cuts_across_hollows() const {
    const auto [first, second, third] = spread_of(samples_, &SurfaceSample::position).axes;
    Probe deepest = probes_.front();
    double greatest = 0.0;
    for (const Probe& probe : probes_) {
      double depth = infinity;
      for (const ConvexHull::Facet& facet : hull_.facets) {
        depth = std::min(depth, -inner(Point{probe.position}, facet.plane));
      }
      deepest = depth > greatest ? probe : deepest;
      greatest = std::max(greatest, depth);
    }
    std::vector<Plane> cuts;
    const auto add = [&](const Vec3& normal, std::initializer_list<double> fractions) {
      cuts.push_back(plane_through(
          Point{deepest.position - (deepest.depth - 0.8 * tolerance_) * deepest.normal}, normal));
      const auto [low, high] = extent_along(normal);
      for (const double fraction : fractions) {
        cuts.push_back({normal, glm::mix(low, high, fraction)});
      }
    };
    add(first, {0.35, 0.5, 0.65});
    add(second, {0.5});
    add(third, {});
    add(deepest.normal, {});
    // A hollow is best cut across the way in which its normals turn.
    const Vec3 middle = spread_of(bearings_, &SurfaceSample::position).mean;
    const auto [turning, other_turning, unused] = spread_of(bearings_, &SurfaceSample::normal).axes;
    add(turning, {0.35, 0.65});
    for (const Vec3& normal : {turning, other_turning, first}) {
      cuts.push_back(plane_through(Point{middle}, normal));
    }
    // Things are mostly modelled square to their axes, and the first cuts gain most from that.
    for (std::size_t axis = 0; axis < 3 && cell_.walls.size() < 4; ++axis) {
      add(std::array{unit_x, unit_y, unit_z}[axis], {});
    }
    return cuts;
  }

  /// The outermost points, in sixteen directions, at which the plane crosses the surface.
  [[nodiscard]] std::vector<Vec3> section(const Plane& plane) const {
    std::vector<Vec3> crossings;
    for (const Triangle& triangle : cell_.surface) {
      const Vec3 heights{inner(Point{triangle[0]}, plane), inner(Point{triangle[1]}, plane),
                         inner(Point{triangle[2]}, plane)};
      for (int corner = 0; corner < 3 && smallest(heights) < 0.0 && largest(heights) >= 0.0;
           ++corner) {
        const int next = (corner + 1) % 3;
        if ((heights[corner] < 0.0) != (heights[next] < 0.0)) {
          crossings.push_back(glm::mix(triangle[corner], triangle[next],
                                       heights[corner] / (heights[corner] - heights[next])));
        }
      }
    }
    std::vector<Vec3> rim;
    const Quat turn = glm::angleAxis(22.5 * degree, plane.normal);
    for (Vec3 way = perpendicular(plane.normal); !crossings.empty() && rim.size() < 16;
         way = turn * way) {
      rim.push_back(*std::max_element(crossings.begin(), crossings.end(), [&](auto& a, auto& b) {
        return glm::dot(a - b, way) < 0.0;
      }));
    }
    rim.erase(std::unique(rim.begin(), rim.end()), rim.end());
    return rim;
  }

  /// The way out along the normal, unlike the depth, rewards cutting a hollow in half.
  [[nodiscard]] double cost_behind(const Plane& plane, std::vector<Vec3> points) const {
    std::copy_if(points_.begin(), points_.end(), std::back_inserter(points),
                 [&](const Vec3& point) { return inner(Point{point}, plane) <= 0.0; });
    const std::optional<ConvexHull> hull = convex_hull(points);
    if (!hull) {
      return 0.0;
    }
    // Among cuts that seem to free every probe, the most even one is the likeliest to.
    double cost = 0.05 * static_cast<double>(probes_.size()) * tolerance_ *
                  square(static_cast<double>(points.size()) / static_cast<double>(points_.size()));
    for (const Probe& probe : probes_) {
      const double distance = way_out(*hull, probe);
      cost += distance > 0.0 ? std::sqrt(tolerance_ * (probe.depth + distance)) : 0.0;
    }
    // The power favours even halves, and the area short cuts.
    const Mesh facets = to_mesh(*hull);
    double area = 0.0;
    for (const Face& face : facets.faces) {
      area += glm::length(area_vector(facets.triangle(face)));
    }
    return cost * std::sqrt(cost * area);
  }

  const SolidCell& cell_;
  const ConvexHull& hull_;
  std::span<const Probe> probes_;
  /// The probes without their depths.
  std::vector<SurfaceSample> bearings_;
  std::vector<SurfaceSample> samples_;
  double tolerance_;
  std::vector<Vec3> points_;
};

}  // namespace

std::optional<Plane> choose_cut(const SolidCell& cell, const ConvexHull& hull,
                                std::span<const Probe> faults, double tolerance) {
  return CutJudge{cell, hull, faults, tolerance}.best_cut();
}

}  // namespace prehend
