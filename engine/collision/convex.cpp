#include "collision/convex.hpp"

#include "mesh/clip.hpp"
#include "mesh/primitives.hpp"

namespace prehend {
namespace {

/// Boxes and cylinders are shrunk by their rounding, and so keep their size.
double edge_rounding(double least_size) {
  return std::min(0.4 * millimetre, least_size / 8.0);
}

/// The box round a hull that lies along its largest facet, and the largest one across that.
OrientedBox box_around(const ConvexHull& hull) {
  Mat3 axes{0.0};
  for (int axis = 0; axis < 2; ++axis) {
    Vec3 widest{0.0};
    for (const auto& [plane, corners] : hull.facets) {
      Vec3 area{0.0};
      for (std::size_t i = 2; i < corners.size(); ++i) {
        area += area_vector(
            {hull.vertices[corners[0]], hull.vertices[corners[i - 1]], hull.vertices[corners[i]]});
      }
      area = reject(area, axes[0]);
      widest = length_squared(area) > length_squared(widest) ? area : widest;
    }
    axes[axis] = direction_or(widest, axis == 0 ? unit_y : perpendicular(axes[0]));
  }
  axes[2] = glm::cross(axes[0], axes[1]);
  Bounds extent;
  for (const Vec3& vertex : hull.vertices) {
    extent.add(vertex * axes);
  }
  return {axes * extent.centre(), axes, extent.size() / 2.0};
}

/// By `depth` at each side of a box round it. It stays convex, and its facets flat.
ConvexHull squeezed(ConvexHull hull, const OrientedBox& box, double depth) {
  const Vec3 scale = 1.0 - depth / glm::max(box.half, 1e-12);
  for (Vec3& vertex : hull.vertices) {
    vertex = box.centre + box.axes * ((vertex - box.centre) * box.axes * scale);
  }
  for (auto& [plane, corners] : hull.facets) {
    plane = plane_through(Point{hull.vertices[corners.front()]},
                          glm::normalize(box.axes * (plane.normal * box.axes / scale)));
  }
  return hull;
}

/// None if that leaves nothing, or draws a corner back by over a millimetre.
std::optional<ConvexHull> with_facets_moved_in(const ConvexHull& hull, double depth) {
  std::vector<Vec3> points;
  const auto has_point_within = [&](const Vec3& place, double distance) {
    return std::any_of(points.begin(), points.end(),
                       [&](const Vec3& point) { return glm::distance(point, place) < distance; });
  };
  std::vector<Vec3> polygon;
  std::vector<Vec3> kept;
  for (const ConvexHull::Facet& facet : hull.facets) {
    polygon.clear();
    for (const Index corner : facet.corners) {
      polygon.push_back(hull.vertices[corner] - depth * facet.plane.normal);
    }
    for (const ConvexHull::Facet& other : hull.facets) {
      clip_polygon(polygon, {other.plane.normal, other.plane.offset - depth + 1e-12}, kept);
      polygon.swap(kept);
    }
    for (const Vec3& point : polygon) {
      if (!has_point_within(point, depth)) {
        points.push_back(point);
      }
    }
  }
  return std::all_of(hull.vertices.begin(), hull.vertices.end(),
                     [&](const Vec3& corner) { return has_point_within(corner, millimetre); })
             ? convex_hull(points)
             : std::nullopt;
}

}  // namespace

Convex Convex::capsule(const Sphere& start, const Sphere& end) {
  Convex shape;
  shape.axis_ = {start.centre, end.centre};
  shape.radius_ = start.radius;
  shape.end_radius_ = end.radius;
  shape.bounds_.add(start.centre, start.radius);
  shape.bounds_.add(end.centre, end.radius);
  return shape;
}

Convex Convex::box(const Vec3& size) {
  const double rounding = edge_rounding(smallest(size));
  Convex shape =
      polytope(convex_hull(weld(box_mesh(size - 2.0 * rounding)).positions).value(), rounding);
  shape.box_ = std::make_shared<const OrientedBox>(OrientedBox{.half = size / 2.0});
  return shape;
}

Convex Convex::cylinder(double radius, double height) {
  const double rounding = edge_rounding(std::min(2.0 * radius, height));
  Convex shape;
  shape.kind_ = Kind::cylinder;
  shape.radius_ = shape.end_radius_ = rounding;
  shape.cylinder_radius_ = radius - rounding;
  shape.axis_ = {unit_y * (rounding - height / 2.0), unit_y * (height / 2.0 - rounding)};
  shape.bounds_ = {{-radius, -height / 2.0, -radius}, {radius, height / 2.0, radius}};
  return shape;
}

// Moving each facet in is exact, but splits every vertex at which more than three meet, and blunts
// a sharp edge. So it is for the plain pieces of modelled things, with less rounding.
Convex Convex::hull(const ConvexHull& hull) {
  constexpr std::size_t few_vertices = 16;
  const OrientedBox box = box_around(hull);
  const double rounding = std::min(0.12 * millimetre, smallest(box.half) / 2.0);
  const bool is_box =
      hull.vertices.size() == 8 &&
      std::all_of(hull.vertices.begin(), hull.vertices.end(), [&](const Vec3& vertex) {
        return largest(box.half - glm::abs((vertex - box.centre) * box.axes)) < 0.005 * millimetre;
      });
  if (!is_box && hull.vertices.size() <= few_vertices) {
    if (std::optional<ConvexHull> core = with_facets_moved_in(hull, rounding / 2.0)) {
      return polytope(std::move(*core), rounding / 2.0);
    }
  }
  Convex shape = polytope(squeezed(hull, box, rounding), rounding);
  shape.box_ = is_box ? std::make_shared<const OrientedBox>(box) : nullptr;
  return shape;
}

Convex Convex::triangle(const Triangle& corners) {
  Convex shape;
  shape.kind_ = Kind::triangle;
  shape.axis_ = {corners[0], corners[1]};
  shape.apex_ = corners[2];
  shape.bounds_ = bounds_of(corners);
  return shape;
}

Convex Convex::polytope(ConvexHull core, double radius) {
  Convex shape;
  shape.kind_ = Kind::polytope;
  shape.radius_ = shape.end_radius_ = radius;
  std::vector<std::vector<Link>> links(core.vertices.size());
  for (Index facet = 0; facet < core.facets.size(); ++facet) {
    const std::vector<Index>& corners = core.facets[facet].corners;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      links[corners[i]].push_back({corners[(i + 1) % corners.size()], facet});
    }
  }
  for (std::size_t vertex = 0; vertex < links.size(); ++vertex) {
    shape.bounds_.add(core.vertices[vertex], radius);
    shape.first_link_.push_back(static_cast<Index>(shape.links_.size()));
    shape.links_.insert(shape.links_.end(), links[vertex].begin(), links[vertex].end());
  }
  shape.first_link_.push_back(static_cast<Index>(shape.links_.size()));
  shape.polytope_ = std::move(core);
  return shape;
}

void Convex::place(const Convex& source, const Similarity& versor) {
  bounds_ = {};
  box_.reset();
  for (std::size_t i = 0; i < polytope_.vertices.size(); ++i) {
    polytope_.vertices[i] = versor * source.polytope_.vertices[i];
    bounds_.add(polytope_.vertices[i], radius_);
  }
  for (std::size_t i = 0; i < polytope_.facets.size(); ++i) {
    ConvexHull::Facet& facet = polytope_.facets[i];
    facet.plane = plane_through(Point{polytope_.vertices[facet.corners.front()]},
                                apply(versor.rotor, source.polytope_.facets[i].plane.normal));
  }
}

Vec3 Convex::support(const Vec3& direction, Index& vertex) const {
  if (kind_ == Kind::polytope) {
    double best = glm::dot(polytope_.vertices[vertex], direction);
    for (Index from = std::numeric_limits<Index>::max(); from != vertex;) {
      from = vertex;
      for (Index link = first_link_[from]; link < first_link_[from + 1]; ++link) {
        const double height = glm::dot(polytope_.vertices[links_[link].vertex], direction);
        if (height > best) {
          best = height;
          vertex = links_[link].vertex;
        }
      }
    }
    return polytope_.vertices[vertex];
  }
  const Vec3& end = glm::dot(axis_.end - axis_.start, direction) > 0.0 ? axis_.end : axis_.start;
  if (kind_ == Kind::triangle) {
    return glm::dot(apex_ - end, direction) > 0.0 ? apex_ : end;
  }
  return kind_ == Kind::capsule
             ? end
             : end + cylinder_radius_ * direction_or({direction.x, 0.0, direction.z}, unit_x);
}

Vec3 Convex::feature(const Vec3& direction, Index vertex, std::vector<Vec3>& corners) const {
  corners.clear();
  if (kind_ == Kind::polytope) {
    static_cast<void>(support(direction, vertex));
    const auto best = std::max_element(
        links_.begin() + first_link_[vertex], links_.begin() + first_link_[vertex + 1],
        [&](const Link& a, const Link& b) {
          return glm::dot(polytope_.facets[a.facet].plane.normal, direction) <
                 glm::dot(polytope_.facets[b.facet].plane.normal, direction);
        });
    const ConvexHull::Facet& facet = polytope_.facets[best->facet];
    for (const Index corner : facet.corners) {
      corners.push_back(polytope_.vertices[corner]);
    }
    return facet.plane.normal;
  }
  if (kind_ == Kind::triangle) {
    const Vec3 normal = glm::normalize(area_vector(this->corners()));
    const bool is_front = glm::dot(normal, direction) >= 0.0;
    corners.assign({axis_.start, is_front ? axis_.end : apex_, is_front ? apex_ : axis_.end});
    return is_front ? normal : -normal;
  }
  constexpr double diagonal = std::numbers::sqrt2 / 2.0;
  if (kind_ == Kind::cylinder && std::abs(direction.y) > diagonal) {
    const double side = std::copysign(1.0, direction.y);
    Vec3 spoke = cylinder_radius_ * unit_x;
    for (int corner = 0; corner < 8; ++corner) {
      corners.push_back(side * axis_.end + spoke);
      spoke = diagonal * (spoke + side * glm::cross(unit_y, spoke));
    }
    return side * unit_y;
  }
  const Vec3 offset = cylinder_radius_ * direction_or({direction.x, 0.0, direction.z}, unit_x);
  corners.push_back(axis_.start + offset);
  if (axis_.end != axis_.start) {
    corners.push_back(axis_.end + offset);
  }
  return Vec3{0.0};
}

}  // namespace prehend
