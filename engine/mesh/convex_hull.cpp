#include "mesh/convex_hull.hpp"

#include <libqhull_r/qhull_ra.h>

#include <memory>
#include <string>

namespace prehend {
namespace {

/// Owns one run of Qhull.
class QhullRun {
 public:
  explicit QhullRun(std::span<const Vec3> points) : centre_{bounds_of(points).centre()} {
    coordinates_.reserve(points.size() * 3);
    for (const Vec3& point : points) {
      const Vec3 centred = point - centre_;
      coordinates_.insert(coordinates_.end(), {centred.x, centred.y, centred.z});
    }
    run(3, "qhull Pp Q5 Q12");
  }
  /// The points are joggled, which in many dimensions is far quicker than merging facets.
  QhullRun(std::vector<double> coordinates, int dimensions)
      : centre_{0.0}, coordinates_{std::move(coordinates)} {
    run(dimensions, "qhull Pp QJ1e-7");
  }
  QhullRun(const QhullRun&) = delete;
  QhullRun& operator=(const QhullRun&) = delete;
  ~QhullRun() {
    int unfreed_blocks = 0;
    int unfreed_bytes = 0;
    qh_freeqhull(&state_, False);
    qh_memfreeshort(&state_, &unfreed_blocks, &unfreed_bytes);
  }

  [[nodiscard]] double depth_of_origin() const {
    double depth = succeeded_ ? infinity : 0.0;
    for (const facetT* facet = state_.facet_list; succeeded_ && facet->next != nullptr;
         facet = facet->next) {
      depth = std::min(depth, -facet->offset - 1e-6);
    }
    return depth;
  }

  std::optional<ConvexHull> result(std::span<const Vec3> points) {
    if (!succeeded_) {
      return std::nullopt;
    }
    ConvexHull hull;
    std::vector<Index> renumbered(points.size());
    for (vertexT* vertex = state_.vertex_list; vertex->next != nullptr; vertex = vertex->next) {
      renumbered[source_of(vertex)] = static_cast<Index>(hull.vertices.size());
      hull.vertices.push_back(points[source_of(vertex)]);
    }
    for (facetT* facet = state_.facet_list; facet->next != nullptr; facet = facet->next) {
      const Vec3 normal{facet->normal[0], facet->normal[1], facet->normal[2]};
      ConvexHull::Facet polygon{{normal, glm::dot(normal, centre_) - facet->offset}, {}};
      const int count = qh_setsize(&state_, facet->vertices);
      polygon.corners.reserve(static_cast<std::size_t>(count));
      for (int i = 0; i < count; ++i) {
        polygon.corners.push_back(renumbered[source_of(SETelemt_(facet->vertices, i, vertexT))]);
      }
      order_anticlockwise(polygon, hull.vertices);
      hull.facets.push_back(std::move(polygon));
    }
    return hull;
  }

 private:
  void run(int dimensions, std::string options) {
    // Qhull explains its failures at length to a file; flat input is routine here.
    thread_local const std::unique_ptr<std::FILE, int (*)(std::FILE*)> log{std::tmpfile(),
                                                                           std::fclose};
    if (log) {
      std::fseek(log.get(), 0, SEEK_SET);
    }
    qh_zero(&state_, log.get());
    succeeded_ =
        qh_new_qhull(&state_, dimensions, static_cast<int>(coordinates_.size()) / dimensions,
                     coordinates_.data(), False, options.data(), nullptr, log.get()) == 0;
  }
  std::size_t source_of(const vertexT* vertex) {
    return static_cast<std::size_t>(qh_pointid(&state_, vertex->point));
  }

  static void order_anticlockwise(ConvexHull::Facet& facet, std::span<const Vec3> vertices) {
    std::vector<Index>& corners = facet.corners;
    if (corners.size() == 3) {
      const Triangle triangle{vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]};
      if (glm::dot(area_vector(triangle), facet.plane.normal) < 0.0) {
        std::swap(corners[1], corners[2]);
      }
      return;
    }
    Vec3 middle{0.0};
    for (const Index corner : corners) {
      middle += vertices[corner] / static_cast<double>(corners.size());
    }
    const Vec3 zero = perpendicular(facet.plane.normal);
    std::sort(corners.begin(), corners.end(), [&](Index a, Index b) {
      return signed_angle(zero, vertices[a] - middle, facet.plane.normal) <
             signed_angle(zero, vertices[b] - middle, facet.plane.normal);
    });
  }

  Vec3 centre_;
  std::vector<coordT> coordinates_;
  qhT state_{};
  bool succeeded_ = false;
};

std::vector<Vec3> thickened(std::span<const Vec3> points, double thickness) {
  std::vector<Vec3> thick;
  for (const Vec3& point : points) {
    for (const Vec3& offset : {unit_x, unit_y, unit_z, -unit_x, -unit_y, -unit_z}) {
      thick.push_back(point + offset * thickness);
    }
  }
  return thick;
}

}  // namespace

std::optional<ConvexHull> convex_hull(std::span<const Vec3> points) {
  if (points.size() < 4) {
    return std::nullopt;
  }
  return QhullRun{points}.result(points);
}

std::pair<std::vector<Vec3>, double> widest_tetrahedron(std::span<const Vec3> points) {
  const auto farthest = [&](auto measure) {
    return *std::max_element(points.begin(), points.end(),
                             [&](const Vec3& p, const Vec3& q) { return measure(p) < measure(q); });
  };
  const Vec3 a = farthest([&](const Vec3& p) { return length_squared(p - points[0]); });
  const Vec3 b = farthest([&](const Vec3& p) { return length_squared(p - a); });
  const Vec3 axis = direction_or(b - a, unit_x);
  const Vec3 c = farthest([&](const Vec3& p) { return length_squared(reject(p - a, axis)); });
  const Vec3 normal = direction_or(glm::cross(axis, c - a), perpendicular(axis));
  const Vec3 d = farthest([&](const Vec3& p) { return std::abs(glm::dot(p - a, normal)); });
  return {{a, b, c, d}, std::abs(glm::dot(d - a, normal))};
}

// Each round adds, for every facet, the point farthest above it, and forgets the points that the
// hull already comes near enough to.
ConvexHull simplified_hull(std::span<const Vec3> points, double tolerance) {
  auto [chosen, height] = widest_tetrahedron(points);
  std::optional<ConvexHull> hull = height > tolerance / 10.0 ? convex_hull(chosen) : std::nullopt;
  if (!hull) {
    return simplified_hull(thickened(points, tolerance), tolerance);
  }
  std::vector<Vec3> outside(points.begin(), points.end());
  while (true) {
    std::vector<std::pair<double, Vec3>> farthest(hull->facets.size(), {0.0, Vec3{0.0}});
    std::erase_if(outside, [&](const Vec3& point) {
      std::size_t facing = 0;
      double above = -infinity;
      for (std::size_t facet = 0; facet < farthest.size(); ++facet) {
        if (const double distance = inner(Point{point}, hull->facets[facet].plane);
            distance > above) {
          above = distance;
          facing = facet;
        }
      }
      if (above > std::max(tolerance, farthest[facing].first)) {
        farthest[facing] = {above, point};
      }
      return above <= tolerance / 4.0;
    });
    chosen = hull->vertices;
    for (const auto& [above, point] : farthest) {
      if (above > 0.0) {
        chosen.push_back(point);
      }
    }
    std::optional<ConvexHull> grown =
        chosen.size() > hull->vertices.size() ? convex_hull(chosen) : std::nullopt;
    if (!grown) {
      return std::move(*hull);
    }
    hull = std::move(grown);
  }
}

double depth_of_origin(std::vector<double> coordinates, int dimensions) {
  return QhullRun{std::move(coordinates), dimensions}.depth_of_origin();
}

Mesh to_mesh(const ConvexHull& hull) {
  Mesh mesh;
  mesh.positions = hull.vertices;
  for (const ConvexHull::Facet& facet : hull.facets) {
    for (std::size_t corner = 2; corner < facet.corners.size(); ++corner) {
      mesh.faces.push_back({facet.corners[0], facet.corners[corner - 1], facet.corners[corner]});
    }
  }
  return mesh;
}

}  // namespace prehend
