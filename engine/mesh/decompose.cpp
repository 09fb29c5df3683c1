#include "mesh/decompose.hpp"

#include <glm/matrix.hpp>

#include "mesh/clip.hpp"
#include "mesh/mass.hpp"

// A piece is the hull of the solid within a convex cell. A surface point's depth is how far it must
// travel along its normal to leave its piece. The cell with the most area that lies too deep is cut
// in two by a plane, until little is left. Neighbours whose joint hull is as good are then merged.

namespace prehend {
namespace {

struct Sample {
  Vec3 position;
  Vec3 normal;
  double area;
};

struct Cell {
  std::vector<Plane> walls;
  std::vector<Triangle> surface;
  ConvexHull hull;
  std::vector<Sample> samples;
  /// The area that lies too deep, and that area weighted by how far (m², m³).
  double deep_area = 0.0;
  double excess = 0.0;
  Sample deepest{};
  double greatest_depth = 0.0;
};

double depth_in(const ConvexHull& hull, const Sample& sample) {
  double depth = infinity;
  for (const ConvexHull::Facet& facet : hull.facets) {
    const double rate = glm::dot(facet.plane.normal, sample.normal);
    const double distance = -inner(Point{sample.position}, facet.plane);
    // Facets that the normal barely leans toward would excuse points on a cut face.
    if (rate > 0.3 && distance < depth * rate) {
      depth = distance / rate;
    }
  }
  return depth == infinity ? 0.0 : std::max(depth, 0.0);
}

double area_of(std::span<const Triangle> surface) {
  double area = 0.0;
  for (const Triangle& triangle : surface) {
    area += glm::length(area_vector(triangle));
  }
  return area;
}

/// `count` points spread evenly by area, placed within their triangles by the R2 sequence.
std::vector<Sample> sample_surface(std::span<const Triangle> surface, std::size_t count) {
  std::vector<Sample> samples;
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
                         direction_or(area, unit_y), share});
    }
  }
  return samples;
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

/// The directions in which the samples spread most, less and least, by power iteration.
std::array<Vec3, 3> principal_axes(std::span<const Sample> samples) {
  Vec3 mean{0.0};
  for (const Sample& sample : samples) {
    mean += sample.position / static_cast<double>(samples.size());
  }
  Mat3 spread{0.0};
  for (const Sample& sample : samples) {
    spread += glm::outerProduct(sample.position - mean, sample.position - mean);
  }
  Vec3 first = glm::normalize(Vec3{0.8, 0.5, 0.3});
  Vec3 second = perpendicular(first);
  for (int round = 0; round < 40; ++round) {
    first = direction_or(spread * first, first);
    second = direction_or(reject(spread * second, first), perpendicular(first));
  }
  return {first, second, direction_or(glm::cross(first, second), unit_z)};
}

class Decomposer {
 public:
  explicit Decomposer(const Mesh& mesh) {
    const double diagonal = glm::length(bounds_of(mesh.positions).size());
    tolerance_ = std::clamp(1.1 * millimetre, diagonal * 0.0025, diagonal * 0.03);
    for (const Face& face : mesh.faces) {
      surface_.push_back(mesh.triangle(face));
    }
    area_ = area_of(surface_);
  }

  std::vector<ConvexHull> run(const Progress& progress) {
    cells_.push_back(make_cell({}, surface_));
    const double first_excess = cells_.front().excess;
    double done = 0.0;
    while (cells_.size() < most_convex_pieces && !good_enough() && split_worst()) {
      const double left = sum(&Cell::excess) / first_excess;
      done = std::max(done, 0.9 * (1.0 - std::sqrt(std::sqrt(std::min(left, 1.0)))));
      if (progress) {
        progress(done);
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
  [[nodiscard]] double hull_tolerance() const { return tolerance_ * 0.2; }
  [[nodiscard]] double wall_thickness() const { return tolerance_ * 1e-4; }

  [[nodiscard]] double sum(double Cell::*measure) const {
    double total = 0.0;
    for (const Cell& cell : cells_) {
      total += cell.*measure;
    }
    return total;
  }

  [[nodiscard]] bool good_enough() const {
    return sum(&Cell::deep_area) <= 0.025 * area_ &&
           std::all_of(cells_.begin(), cells_.end(),
                       [&](const Cell& cell) { return cell.greatest_depth <= 2.5 * tolerance_; });
  }

  /// By the generalised winding number, which tolerates holes and overlaps.
  [[nodiscard]] bool is_inside(const Vec3& point) const {
    double half_angle = 0.0;
    for (const Triangle& triangle : surface_) {
      const Vec3 a = direction_or(triangle[0] - point, unit_x);
      const Vec3 b = direction_or(triangle[1] - point, unit_x);
      const Vec3 c = direction_or(triangle[2] - point, unit_x);
      half_angle += std::atan2(glm::dot(a, glm::cross(b, c)),
                               1.0 + glm::dot(a, b) + glm::dot(b, c) + glm::dot(c, a));
    }
    return half_angle > 1.5 * pi;
  }

  /// Adds the cell's corners that lie in the solid: no surface point marks them.
  void add_buried_corners(std::span<const Plane> walls, std::vector<Vec3>& points) const {
    for (std::size_t i = 0; i < walls.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const std::optional<Line> edge = meet(walls[i], walls[j]);
        for (std::size_t k = 0; edge && k < j; ++k) {
          const std::optional<Point> corner = meet(*edge, walls[k]);
          if (corner &&
              std::all_of(
                  walls.begin(), walls.end(),
                  [&](const Plane& wall) { return inner(*corner, wall) <= wall_thickness(); }) &&
              is_inside(corner->position)) {
            points.push_back(corner->position);
          }
        }
      }
    }
  }

  void measure(Cell& cell) const {
    for (const Sample& sample : cell.samples) {
      const double depth = depth_in(cell.hull, sample);
      if (depth > tolerance_) {
        cell.deep_area += sample.area;
        cell.excess += sample.area * (depth - tolerance_ / 2.0);
      }
      if (depth >= cell.greatest_depth) {
        cell.greatest_depth = depth;
        cell.deepest = sample;
      }
    }
  }

  [[nodiscard]] Cell make_cell(std::vector<Plane> walls, std::vector<Triangle> surface) const {
    Cell cell;
    cell.walls = std::move(walls);
    cell.surface = std::move(surface);
    std::vector<Vec3> points;
    points.reserve(cell.surface.size() * 3);
    for (const Triangle& triangle : cell.surface) {
      points.insert(points.end(), triangle.begin(), triangle.end());
    }
    add_buried_corners(cell.walls, points);
    cell.hull = simplified_hull(points, hull_tolerance());
    const double share = area_of(cell.surface) / area_;
    cell.samples = sample_surface(cell.surface, 300 + static_cast<std::size_t>(4000.0 * share));
    measure(cell);
    return cell;
  }

  /// Estimates, from samples alone, how concave the part behind the plane would be.
  [[nodiscard]] double concavity_behind(std::span<const Sample> samples, const Plane& plane) const {
    std::vector<Vec3> points;
    for (const Sample& sample : samples) {
      if (inner(Point{sample.position}, plane) <= 0.0) {
        points.push_back(sample.position);
      }
    }
    const std::optional<ConvexHull> hull = convex_hull(points);
    double concavity = 0.0;
    for (const Sample& sample : samples) {
      if (hull && inner(Point{sample.position}, plane) <= 0.0) {
        concavity += std::max(depth_in(*hull, sample) - tolerance_ * 0.3, 0.0);
      }
    }
    return concavity;
  }

  /// Planes across the cell's own axes, and planes that hold the normal of its deepest point.
  [[nodiscard]] std::vector<Plane> candidate_cuts(const Cell& cell) const {
    const auto [first, second, third] = principal_axes(cell.samples);
    std::vector<Plane> cuts;
    const auto add = [&](const Vec3& normal, std::initializer_list<double> fractions) {
      double low = infinity;
      double high = -infinity;
      for (const Vec3& vertex : cell.hull.vertices) {
        low = std::min(low, glm::dot(vertex, normal));
        high = std::max(high, glm::dot(vertex, normal));
      }
      const double deepest = glm::dot(cell.deepest.position, normal);
      if (std::min(deepest - low, high - deepest) > std::max(tolerance_, 0.03 * (high - low))) {
        cuts.push_back({normal, deepest});
      }
      for (const double fraction : fractions) {
        cuts.push_back({normal, glm::mix(low, high, fraction)});
      }
    };
    add(first, {0.3, 0.5, 0.7});
    add(second, {0.35, 0.5, 0.65});
    add(third, {0.5});
    add(glm::normalize(first + second), {0.5});
    add(glm::normalize(first - second), {0.5});
    add(cell.deepest.normal, {});
    for (const Vec3& axis : {unit_x, unit_y, unit_z}) {
      add(axis, {});
    }
    return cuts;
  }

  [[nodiscard]] Plane best_cut(const Cell& cell) const {
    const double share = area_of(cell.surface) / area_;
    const std::vector<Sample> samples =
        sample_surface(cell.surface, 110 + static_cast<std::size_t>(500.0 * share));
    Plane best;
    double least = infinity;
    for (const Plane& cut : candidate_cuts(cell)) {
      const auto behind = std::count_if(samples.begin(), samples.end(), [&](const Sample& sample) {
        return inner(Point{sample.position}, cut) <= 0.0;
      });
      const double imbalance = std::abs(static_cast<double>(behind * 2) -  //
                                        static_cast<double>(samples.size()));
      const double cost = concavity_behind(samples, cut) + concavity_behind(samples, flipped(cut)) +
                          imbalance * tolerance_ * 0.02;
      if (cost < least) {
        least = cost;
        best = cut;
      }
    }
    return best;
  }

  /// False if no cell is left to split.
  bool split_worst() {
    const bool area_is_met = sum(&Cell::deep_area) <= 0.025 * area_;
    const double Cell::*fault = area_is_met ? &Cell::greatest_depth : &Cell::excess;
    Cell& worst = *std::max_element(cells_.begin(), cells_.end(), [&](const Cell& a, const Cell& b) {
      return a.*fault < b.*fault;
    });
    if (worst.*fault <= 0.0) {
      return false;
    }
    const Plane cut = best_cut(worst);
    std::vector<Cell> halves;
    for (const Plane& wall : {cut, flipped(cut)}) {
      std::vector<Triangle> surface = clip_surface(worst.surface, wall, wall_thickness());
      if (area_of(surface) > square(wall_thickness())) {
        std::vector<Plane> walls = worst.walls;
        walls.push_back(wall);
        halves.push_back(make_cell(std::move(walls), std::move(surface)));
      }
    }
    if (halves.size() < 2) {
      worst.excess = 0.0;
      worst.greatest_depth = 0.0;
      return true;
    }
    worst = std::move(halves[0]);
    cells_.push_back(std::move(halves[1]));
    return true;
  }

  [[nodiscard]] std::optional<Cell> merged(const Cell& a, const Cell& b) const {
    if (!bounds_of(a.hull.vertices).overlaps(bounds_of(b.hull.vertices), hull_tolerance())) {
      return std::nullopt;
    }
    std::vector<Vec3> points = a.hull.vertices;
    points.insert(points.end(), b.hull.vertices.begin(), b.hull.vertices.end());
    const double joint_volume_limit = 1.6 * (volume_of(a.hull) + volume_of(b.hull));
    std::optional<ConvexHull> hull = convex_hull(points);
    if (!hull || volume_of(*hull) > joint_volume_limit) {
      return std::nullopt;
    }
    Cell cell;
    cell.hull = std::move(*hull);
    cell.samples = a.samples;
    cell.samples.insert(cell.samples.end(), b.samples.begin(), b.samples.end());
    measure(cell);
    if (cell.deep_area > a.deep_area + b.deep_area + 0.0005 * area_ ||
        cell.greatest_depth > std::max({a.greatest_depth, b.greatest_depth, 1.5 * tolerance_}) ||
        buries_others(cell.hull, a, b)) {
      return std::nullopt;
    }
    return cell;
  }

  /// A joint hull reaches beyond its two cells, and may cover a third cell's surface.
  [[nodiscard]] bool buries_others(const ConvexHull& hull, const Cell& a, const Cell& b) const {
    const Bounds box = bounds_of(hull.vertices);
    const auto is_buried = [&](const Sample& sample) {
      return box.overlaps({sample.position, sample.position}, 0.0) &&
             std::all_of(hull.facets.begin(), hull.facets.end(),
                         [&](const ConvexHull::Facet& facet) {
                           return inner(Point{sample.position}, facet.plane) < -tolerance_;
                         });
    };
    return std::any_of(cells_.begin(), cells_.end(), [&](const Cell& other) {
      return &other != &a && &other != &b &&
             std::any_of(other.samples.begin(), other.samples.end(), is_buried);
    });
  }

  static double volume_of(const ConvexHull& hull) { return mass_properties(to_mesh(hull)).volume; }

  void merge_neighbours() {
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      for (std::size_t j = cells_.size() - 1; j > i; --j) {
        if (std::optional<Cell> cell = merged(cells_[i], cells_[j])) {
          cells_[i] = std::move(*cell);
          cells_.erase(cells_.begin() + static_cast<std::ptrdiff_t>(j));
        }
      }
    }
  }

  std::vector<Triangle> surface_;
  double area_ = 0.0;
  double tolerance_ = 0.0;
  std::vector<Cell> cells_;
};

}  // namespace

std::vector<ConvexHull> decompose(const Mesh& mesh, const Progress& progress) {
  return Decomposer{mesh}.run(progress);
}

}  // namespace prehend
