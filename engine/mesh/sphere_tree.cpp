#include "mesh/sphere_tree.hpp"

namespace prehend {

SphereTree::SphereTree(const Mesh& mesh) {
  triangles_.reserve(mesh.faces.size());
  for (const Face& face : mesh.faces) {
    triangles_.push_back(mesh.triangle(face));
  }
  if (!triangles_.empty()) {
    build(0, static_cast<Index>(triangles_.size()));
  }
}

Index SphereTree::build(Index first, Index count) {
  const std::span<Triangle> triangles{&triangles_[first], count};
  Bounds box;
  for (const Triangle& triangle : triangles) {
    box.add(bounds_of(triangle));
  }
  double reach = 0.0;
  for (const Triangle& triangle : triangles) {
    for (const Vec3& corner : triangle) {
      reach = std::max(reach, length_squared(corner - box.centre()));
    }
  }
  const auto node = static_cast<Index>(nodes_.size());
  nodes_.push_back({{box.centre(), std::sqrt(reach) * (1.0 + 1e-9)}, first, count, 0});

  constexpr Index leaf_size = 4;
  if (count > leaf_size) {
    const int axis = longest_axis(box.size());
    const Index half = count / 2;
    std::nth_element(triangles.begin(), triangles.begin() + half, triangles.end(),
                     [axis](const Triangle& a, const Triangle& b) {
                       return centroid(a)[axis] < centroid(b)[axis];
                     });
    build(first, half);
    const Index second = build(first + half, count - half);
    nodes_[node].second_child = second;
  }
  return node;
}

/// Visits the triangles under every bound that the query reaches, those nearer to `from` first.
template <typename Reaches, typename Visit>
void SphereTree::walk(const Vec3& from, Reaches reaches, Visit visit) const {
  std::array<Index, 64> stack{};
  std::size_t depth = nodes_.empty() ? 0 : 1;
  while (depth > 0) {
    const Index index = stack[--depth];
    const Node& node = nodes_[index];
    if (!reaches(node.bound)) {
      continue;
    }
    if (node.second_child == 0) {
      for (const Triangle& triangle : std::span{&triangles_[node.first], node.count}) {
        visit(triangle);
      }
      continue;
    }
    const bool first_is_nearer = length_squared(nodes_[index + 1].bound.centre - from) <
                                 length_squared(nodes_[node.second_child].bound.centre - from);
    stack[depth++] = first_is_nearer ? node.second_child : index + 1;
    stack[depth++] = first_is_nearer ? index + 1 : node.second_child;
  }
}

std::optional<SphereTree::Hit> SphereTree::first_hit(Segment segment) const {
  std::optional<Hit> hit;
  walk(
      segment.start, [&](const Sphere& bound) { return intersects(segment, bound); },
      [&](const Triangle& triangle) {
        if (const std::optional<Point> point = intersection(segment, triangle)) {
          segment.end = point->position;
          hit = Hit{point->position, direction_or(area_vector(triangle), unit_y)};
        }
      });
  return hit;
}

std::optional<SphereTree::Hit> SphereTree::nearest(Sphere within) const {
  std::optional<Hit> hit;
  walk(
      within.centre, [&](const Sphere& bound) { return intersects(within, bound); },
      [&](const Triangle& triangle) {
        if (const std::optional<Point> point = intersection(within, triangle)) {
          within.radius = glm::distance(within.centre, point->position);
          hit = Hit{point->position, direction_or(area_vector(triangle), unit_y)};
        }
      });
  return hit;
}

}  // namespace prehend
