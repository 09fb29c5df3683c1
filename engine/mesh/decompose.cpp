#include "mesh/decompose.hpp"

#include "mesh/clip.hpp"
#include "mesh/sphere_tree.hpp"
#include "mesh/surface_samples.hpp"

// A piece is the hull of the solid within a convex cell. Probes float in the air just off the whole
// surface, and a piece is at fault for each that it swallows. The cell most at fault is cut in two
// by a plane until few probes are left inside; then neighbours are merged where that costs none.

namespace prehend {
namespace {

using Probe = SurfaceSample;

constexpr std::size_t probe_count = 12000;
/// The share of the probes that may stay swallowed.
constexpr double allowed_share = 0.03;
/// Merging may yet bring this many cells down to the limit.
constexpr std::size_t most_cells = most_convex_pieces * 2;

struct Cell {
  std::vector<Plane> walls;
  std::vector<Triangle> surface;
  ConvexHull hull;
  std::vector<Probe> swallowed;
  Probe deepest{};
  double greatest_depth = 0.0;
  bool can_split = true;
};

/// How far inside the hull the point is; not above zero if it is outside.
double depth_in(const ConvexHull& hull, const Vec3& point) {
  double depth = infinity;
  for (auto facet = hull.facets.begin(); facet != hull.facets.end() && depth > 0.0; ++facet) {
    depth = std::min(depth, -inner(Point{point}, facet->plane));
  }
  return depth;
}

/// How far the probe must go along its normal to leave the hull; zero if it is outside.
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

/// The surface behind the plane. A triangle in the plane goes to the side that its solid is on.
std::vector<Triangle> clip_surface(std::span<const Triangle> surface, const Plane& plane,
                                   double thickness) {
  std::vector<Triangle> kept;
  std::vector<Vec3> polygon;
  for (const Triangle& triangle : surface) {
    const Vec3 heights{inner(Point{triangle[0]}, plane), inner(Point{triangle[1]}, plane),
                       inner(Point{triangle[2]}, plane)};
    if (largest(heights) <= thickness) {
      if (smallest(heights) < -thickness || glm::dot(area_vector(triangle), plane.normal) > 0.0) {
        kept.push_back(triangle);
      }
    } else if (smallest(heights) < -thickness) {
      clip_polygon(triangle, plane, polygon);
      for (std::size_t corner = 2; corner < polygon.size(); ++corner) {
        kept.push_back({polygon[0], polygon[corner - 1], polygon[corner]});
      }
    }
  }
  return kept;
}

/// Judges cuts of one cell from a few of its points and probes.
class CutJudge {
 public:
  CutJudge(const Cell& cell, std::size_t point_count, double tolerance)
      : cell_{cell}, samples_{sample_surface(cell.surface, point_count)}, tolerance_{tolerance} {
    for (const SurfaceSample& sample : samples_) {
      points_.push_back(sample.position);
    }
    // Samples seldom fall on the ridges that hold a hull up.
    const std::vector<Vec3>& corners = cell.hull.vertices;
    for (std::size_t i = 0; i < corners.size(); i += 1 + corners.size() / 80) {
      points_.push_back(corners[i]);
    }
    for (std::size_t i = 0; i < cell.swallowed.size(); i += 1 + cell.swallowed.size() / 150) {
      probes_.push_back(cell.swallowed[i]);
    }
  }

  [[nodiscard]] Plane best_cut() const {
    Plane best;
    double least = infinity;
    for (const Plane& cut : candidates()) {
      const std::vector<Vec3> rim = section(cut);
      double cost = rim.empty() ? infinity : cost_behind(cut, rim);
      if (cost < least && (cost += cost_behind(flipped(cut), rim)) < least) {
        least = cost;
        best = cut;
      }
    }
    return best;
  }

 private:
  /// Planes across the cell's own axes, and planes at the surface under its deepest probe.
  [[nodiscard]] std::vector<Plane> candidates() const {
    const auto [first, second, third] = spread_of(samples_, &SurfaceSample::position).axes;
    const Probe& deepest = cell_.deepest;
    std::vector<Plane> cuts;
    const auto add = [&](const Vec3& normal, std::initializer_list<double> fractions) {
      double low = infinity;
      double high = -infinity;
      for (const Vec3& vertex : cell_.hull.vertices) {
        low = std::min(low, glm::dot(vertex, normal));
        high = std::max(high, glm::dot(vertex, normal));
      }
      const double under = glm::dot(deepest.position - 0.2 * tolerance_ * deepest.normal, normal);
      if (std::min(under - low, high - under) > 0.2 * tolerance_) {
        cuts.push_back({normal, under});
      }
      for (const double fraction : fractions) {
        cuts.push_back({normal, glm::mix(low, high, fraction)});
      }
    };
    add(first, {0.35, 0.5, 0.65});
    add(second, {0.5});
    add(third, {});
    add(deepest.normal, {});
    // A hollow is best cut across the way in which its normals turn.
    const Vec3 middle = spread_of(probes_, &Probe::position).mean;
    const auto [turning, other_turning, unused] = spread_of(probes_, &Probe::normal).axes;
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

  /// The outermost points, in twelve directions, at which the plane crosses the surface.
  [[nodiscard]] std::vector<Vec3> section(const Plane& plane) const {
    std::vector<Vec3> crossings;
    for (const Triangle& triangle : cell_.surface) {
      for (std::size_t corner = 0; corner < 2; ++corner) {
        const double from = inner(Point{triangle[corner]}, plane);
        const double to = inner(Point{triangle[corner + 1]}, plane);
        if ((from < 0.0) != (to < 0.0)) {
          crossings.push_back(glm::mix(triangle[corner], triangle[corner + 1], from / (from - to)));
        }
      }
    }
    std::vector<Vec3> rim;
    const Quat turn = glm::angleAxis(30.0 * degree, plane.normal);
    for (Vec3 way = perpendicular(plane.normal); !crossings.empty() && rim.size() < 12;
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
    // Among cuts that seem to free every probe, the most even one is the likeliest to.
    double cost = 0.05 * static_cast<double>(probes_.size()) * tolerance_ *
                  square(static_cast<double>(points.size()) / static_cast<double>(points_.size()));
    for (const Probe& probe : probes_) {
      const double distance = hull ? way_out(*hull, probe) : 0.0;
      cost += distance > 0.0 ? std::sqrt(tolerance_ * (tolerance_ + distance)) : 0.0;
    }
    return cost;
  }

  const Cell& cell_;
  std::vector<SurfaceSample> samples_;
  double tolerance_;
  std::vector<Vec3> points_;
  std::vector<Probe> probes_;
};

class Decomposer {
 public:
  explicit Decomposer(const Mesh& mesh) : tree_{mesh} {
    const double diagonal = glm::length(bounds_of(mesh.positions).size());
    tolerance_ = std::clamp(1.35 * millimetre, diagonal * 0.003, diagonal * 0.03);
    for (const Face& face : mesh.faces) {
      surface_.push_back(mesh.triangle(face));
    }
    // A probe in a narrow groove is dropped: nothing could be put there.

    for (Probe probe : sample_surface(surface_, probe_count)) {
      probe.position += tolerance_ * probe.normal;
      if (!tree_.nearest({probe.position, 0.7 * tolerance_})) {
        probes_.push_back(probe);
      }
    }
  }

  std::vector<ConvexHull> run(const Progress& progress) {
    cells_.push_back(make_cell({}, surface_, probes_));
    double done = 0.0;
    for (const double at_first = swallowed_share(); cells_.size() < most_cells && split_worst();) {
      const double by_probes = 1.0 - std::sqrt(swallowed_share() / at_first);
      done = std::max({done, by_probes, static_cast<double>(cells_.size()) / most_cells});
      if (progress) {
        progress(0.9 * done);
      }
    }
    merge_neighbours();
    std::vector<ConvexHull> pieces;
    for (Cell& cell : cells_) {
      pieces.push_back(std::move(cell.hull));
    }
    if (progress) {
      progress(1.0);
    }
    return pieces;
  }

 private:
  [[nodiscard]] double hull_tolerance() const { return tolerance_ * 0.17; }
  [[nodiscard]] double wall_thickness() const { return tolerance_ * 1e-4; }
  /// No probe may lie deeper, however few do.
  [[nodiscard]] double allowed_depth() const { return tolerance_ * 0.8; }

  [[nodiscard]] double swallowed_share() const {
    std::size_t swallowed = 0;
    for (const Cell& cell : cells_) {
      swallowed += cell.swallowed.size();
    }
    return static_cast<double>(swallowed) / probe_count;
  }

  /// Adds the cell's corners that lie in the solid: no surface point marks them.
  void add_buried_corners(std::span<const Plane> walls, std::vector<Vec3>& points) const {
    const auto is_in_cell = [&](const Point& corner) {
      return std::all_of(walls.begin(), walls.end(), [&](const Plane& wall) {
        return inner(corner, wall) <= wall_thickness();
      });
    };
    for (std::size_t i = 0; i < walls.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const std::optional<Line> edge = meet(walls[i], walls[j]);
        for (std::size_t k = 0; edge && k < j; ++k) {
          const std::optional<Point> corner = meet(*edge, walls[k]);
          if (corner && is_in_cell(*corner) && is_in_solid(corner->position)) {
            points.push_back(corner->position);
          }
        }
      }
    }
  }

  /// From inside, every ray meets the back of a triangle. One of four may slip through a hole.
  [[nodiscard]] bool is_in_solid(const Vec3& point) const {
    int backs = 0;
    for (const Vec3& way : {Vec3{7, 5, 6}, Vec3{5, -6, -7}, Vec3{-6, 7, -5}, Vec3{-7, -6, 5}}) {
      const auto hit = tree_.first_hit({point, point + 100.0 * tolerance_ * way});
      backs += hit && glm::dot(hit->normal, way) > 0.0 ? 1 : 0;
    }
    return backs >= 3;
  }

  static void swallow(Cell& cell, std::span<const Probe> probes) {
    const Bounds box = bounds_of(cell.hull.vertices);
    for (const Probe& probe : probes) {
      const bool is_near = box.overlaps({probe.position, probe.position}, 0.0);
      if (const double depth = is_near ? depth_in(cell.hull, probe.position) : 0.0; depth > 0.0) {
        cell.swallowed.push_back(probe);
        cell.deepest = depth > cell.greatest_depth ? probe : cell.deepest;
        cell.greatest_depth = std::max(cell.greatest_depth, depth);
      }
    }
  }

  [[nodiscard]] Cell make_cell(std::vector<Plane> walls, std::vector<Triangle> surface,
                               std::span<const Probe> probes) const {
    Cell cell{std::move(walls), std::move(surface)};
    std::vector<Vec3> points;
    points.reserve(cell.surface.size() * 3);
    for (const Triangle& triangle : cell.surface) {
      points.insert(points.end(), triangle.begin(), triangle.end());
    }
    add_buried_corners(cell.walls, points);
    cell.hull = simplified_hull(points, hull_tolerance());
    swallow(cell, probes);
    return cell;
  }

  /// False once no cell needs it.
  bool split_worst() {
    const bool too_many = swallowed_share() > allowed_share;
    const auto fault = [&](const Cell& cell) {
      if (!cell.can_split || (!too_many && cell.greatest_depth <= allowed_depth())) {
        return 0.0;
      }
      return static_cast<double>(cell.swallowed.size()) * (cell.greatest_depth + tolerance_);
    };
    Cell& worst = *std::max_element(cells_.begin(), cells_.end(),
                                    [&](auto& a, auto& b) { return fault(a) < fault(b); });
    if (fault(worst) == 0.0) {
      return false;
    }
    const std::size_t points = 30 + 400 * worst.surface.size() / surface_.size();
    const Plane cut = CutJudge{worst, points, tolerance_}.best_cut();
    std::vector<Cell> halves;
    for (const Plane& wall : {cut, flipped(cut)}) {
      std::vector<Triangle> surface = clip_surface(worst.surface, wall, wall_thickness());
      if (area_of(surface) > square(wall_thickness())) {
        std::vector<Plane> walls = worst.walls;
        walls.push_back(wall);
        halves.push_back(make_cell(std::move(walls), std::move(surface), worst.swallowed));
      }
    }
    worst.can_split = halves.size() == 2;
    if (worst.can_split) {
      worst = std::move(halves[0]);
      cells_.push_back(std::move(halves[1]));
    }
    return true;
  }

  /// The hull of two cells, if it swallows no more than `extra` further probes, and none deeply.
  [[nodiscard]] std::optional<Cell> merged(const Cell& a, const Cell& b, std::size_t extra) const {
    std::vector<Vec3> points = a.hull.vertices;
    points.insert(points.end(), b.hull.vertices.begin(), b.hull.vertices.end());
    std::optional<ConvexHull> hull = convex_hull(points);
    if (!hull) {
      return std::nullopt;
    }
    Cell cell{.hull = std::move(*hull)};
    swallow(cell, probes_);
    const double allowed = std::max({a.greatest_depth, b.greatest_depth, allowed_depth()}) *
                           (1.0 + static_cast<double>(extra) / 20.0);
    if (cell.swallowed.size() > a.swallowed.size() + b.swallowed.size() + extra ||
        cell.greatest_depth > allowed) {
      return std::nullopt;
    }
    return cell;
  }

  void merge_pass(std::size_t extra, std::size_t enough) {
    const double reach = hull_tolerance() * (1.0 + square(static_cast<double>(extra)) / 200.0);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      for (std::size_t j = cells_.size() - 1; j > i && cells_.size() > enough; --j) {
        const ConvexHull& hull = cells_[i].hull;
        const std::vector<Vec3>& corners = cells_[j].hull.vertices;
        const auto is_near = [&](const Vec3& corner) {
          return std::all_of(hull.facets.begin(), hull.facets.end(), [&](const auto& facet) {
            return inner(Point{corner}, facet.plane) < 2.0 * reach;
          });
        };
        if (std::none_of(corners.begin(), corners.end(), is_near)) {
          continue;
        }
        if (std::optional<Cell> cell = merged(cells_[i], cells_[j], extra)) {
          cells_[i] = std::move(*cell);
          cells_.erase(cells_.begin() + static_cast<std::ptrdiff_t>(j));
        }
      }
    }
  }

  /// First what is all but free; then, while there are too many, ever more costly merges.
  void merge_neighbours() {
    merge_pass(2, 1);
    for (std::size_t extra = 6; cells_.size() > most_convex_pieces && extra < 100 * probe_count;
         extra *= 2) {
      merge_pass(extra, most_convex_pieces);
    }
  }

  SphereTree tree_;
  std::vector<Triangle> surface_;
  double tolerance_ = 0.0;
  std::vector<Probe> probes_;
  std::vector<Cell> cells_;
};

}  // namespace

std::vector<ConvexHull> decompose(const Mesh& mesh, const Progress& progress) {
  return Decomposer{mesh}.run(progress);
}

}  // namespace prehend
