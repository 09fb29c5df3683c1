#include "support/coverage.hpp"

#include "mesh/sphere_tree.hpp"
#include "support/random.hpp"

namespace prehend {
namespace {

Vec3 point_on(const Triangle& triangle, Random& random) {
  const Vec3 on_edge = glm::mix(triangle[1], triangle[2], random.between(0.0, 1.0));
  return glm::mix(triangle[0], on_edge, std::sqrt(random.between(0.0, 1.0)));
}

class FreeSpace {
 public:
  explicit FreeSpace(const Mesh& mesh)
      : tree_{mesh},
        size_{glm::length(bounds_of(mesh.positions).size())},
        is_sheet_{!is_closed(mesh)} {}

  /// The point's distance from the mesh, if it is outside and that is over `least`; otherwise zero.
  [[nodiscard]] double depth_over(double least, const Vec3& point) const {
    if (tree_.nearest({point, least}) || is_inside(point)) {
      return 0.0;
    }
    const auto nearest = tree_.nearest({point, 2.0 * size_});
    return nearest ? glm::distance(nearest->position, point) : infinity;
  }

 private:
  /// By the winding number along a ray. It can miscount where two faces touch, so a second ray must
  /// agree that a point is outside.
  [[nodiscard]] bool is_inside(const Vec3& point) const {
    const auto winds = [&](const Vec3& way) {
      int winding = 0;
      Segment ray{point, point + 2.0 * size_ * way};
      while (const auto hit = tree_.first_hit(ray)) {
        winding += glm::dot(hit->normal, way) > 0.0 ? 1 : -1;
        ray.start = hit->position + 1e-9 * size_ * way;
      }
      return winding > 0;
    };
    return !is_sheet_ && (winds({0.31, 0.83, -0.47}) || winds({-0.67, -0.29, 0.71}));
  }

  SphereTree tree_;
  double size_;
  bool is_sheet_;
};

std::vector<Vec3> points_in(const ConvexHull& piece, double area_each, Random& random) {
  const Mesh facets = to_mesh(piece);
  std::vector<Vec3> points;
  for (const Face& face : facets.faces) {
    const Triangle triangle = facets.triangle(face);
    points.push_back((triangle[0] + triangle[1]) / 2.0);
    points.push_back((triangle[1] + triangle[2]) / 2.0);
    const auto count = 1 + static_cast<int>(glm::length(area_vector(triangle)) / area_each);
    for (int i = 0; i < count; ++i) {
      points.push_back(point_on(triangle, random));
    }
  }
  const auto on_facets = static_cast<double>(points.size());
  for (std::size_t inside = points.size() / 3; inside > 0; --inside) {
    const Vec3 from = points[static_cast<std::size_t>(random.between(0.0, on_facets))];
    const Vec3 to = points[static_cast<std::size_t>(random.between(0.0, on_facets))];
    points.push_back(glm::mix(from, to, random.between(0.0, 1.0)));
  }
  return points;
}

}  // namespace

bool any_holds(std::span<const ConvexHull> pieces, const Vec3& point, double slack) {
  return std::any_of(pieces.begin(), pieces.end(), [&](const ConvexHull& piece) {
    return std::all_of(piece.facets.begin(), piece.facets.end(), [&](const auto& facet) {
      return inner(Point{point}, facet.plane) <= slack;
    });
  });
}

double deepest_fill(const Mesh& mesh, std::span<const ConvexHull> pieces) {
  const FreeSpace space{mesh};
  const double area_each = length_squared(bounds_of(mesh.positions).size()) / 8000.0;
  Random random{7};
  double deepest = 1e-6;
  for (const ConvexHull& piece : pieces) {
    std::optional<Vec3> best;
    double depth = 0.7 * deepest;
    const auto consider = [&](const Vec3& point) {
      if (const double found = space.depth_over(depth, point); found > depth) {
        depth = found;
        best = point;
      }
    };
    for (const Vec3& point : points_in(piece, area_each, random)) {
      consider(point);
    }
    // A step toward a vertex cannot leave the piece.
    const auto vertices = static_cast<double>(piece.vertices.size());
    for (int step = 0; best && step < 300; ++step) {
      const Vec3& vertex = piece.vertices[static_cast<std::size_t>(random.between(0.0, vertices))];
      consider(glm::mix(*best, vertex, std::pow(10.0, random.between(-3.0, -0.5))));
    }
    deepest = std::max(deepest, depth);
  }
  return deepest;
}

double widest_gap(const Mesh& mesh, std::span<const ConvexHull> pieces) {
  Mesh facets;
  for (const ConvexHull& piece : pieces) {
    append(facets, to_mesh(piece));
  }
  const SphereTree tree{facets};
  Random random{7};
  std::vector<Vec3> points = mesh.positions;
  for (const Face& face : mesh.faces) {
    for (std::size_t i = 0; i <= 10000 / mesh.faces.size(); ++i) {
      points.push_back(point_on(mesh.triangle(face), random));
    }
  }
  double widest = 1e-9;
  for (const Vec3& point : points) {
    if (!any_holds(pieces, point) && !tree.nearest({point, widest})) {
      const auto nearest = tree.nearest({point, 1e3});
      widest = nearest ? glm::distance(nearest->position, point) : infinity;
    }
  }
  return widest;
}

}  // namespace prehend
