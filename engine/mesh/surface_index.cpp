#include "mesh/surface_index.hpp"

#include <numeric>

namespace prehend {
namespace {

inline double squared_distance_to(const Bounds& box, const Vec3& point) {
  const auto along = [&](int axis) {
    return square(point[axis] - std::min(std::max(point[axis], box.low[axis]), box.high[axis]));
  };
  return along(0) + along(1) + along(2);
}

}  // namespace

Vec3 nearest_point_on(const Triangle& triangle, const Vec3& point) {
  const Vec3 normal = glm::cross(triangle[1] - triangle[0], triangle[2] - triangle[0]);
  Vec3 nearest = point;
  double least = infinity;
  for (std::size_t corner = 0; corner < 3; ++corner) {
    const Vec3& from = triangle[corner];
    const Vec3& to = triangle[corner == 2 ? 0 : corner + 1];
    if (glm::dot(glm::cross(to - from, point - from), normal) <= 0.0) {
      const Vec3 on_edge = from + (to - from) * nearest_fraction(from, to, point);
      if (const double squared = length_squared(on_edge - point); squared < least) {
        least = squared;
        nearest = on_edge;
      }
    }
  }
  return least < infinity
             ? nearest
             : point - normal * (glm::dot(point - triangle[0], normal) / length_squared(normal));
}

SurfaceIndex::SurfaceIndex(const Mesh& mesh) : mesh_{mesh}, faces_(mesh.faces.size()) {
  std::iota(faces_.begin(), faces_.end(), Index{0});
  std::vector<Vec3> centres;
  centres.reserve(faces_.size());
  for (const Face& face : mesh.faces) {
    centres.push_back(bounds_of(mesh.triangle(face)).centre());
  }
  build(0, static_cast<Index>(faces_.size()), centres);
}

Index SurfaceIndex::build(Index first, Index count, std::span<const Vec3> centres) {
  const std::span<Index> faces{&faces_[first], count};
  const auto node = static_cast<Index>(nodes_.size());
  nodes_.push_back({{}, first, count, 0});
  constexpr Index leaf_size = 2;
  if (count <= leaf_size) {
    for (const Index face : faces) {
      nodes_[node].box.add(bounds_of(mesh_.triangle(mesh_.faces[face])));
    }
    return node;
  }
  Bounds spread;
  for (const Index face : faces) {
    spread.add(centres[face]);
  }
  const Vec3 size = spread.size();
  const int axis = size.x == largest(size) ? 0 : (size.y == largest(size) ? 1 : 2);
  const Index half = count / 2;
  std::nth_element(faces.begin(), faces.begin() + half, faces.end(),
                   [&](Index a, Index b) { return centres[a][axis] < centres[b][axis]; });
  build(first, half, centres);
  const Index second = build(first + half, count - half, centres);
  nodes_[node].second_child = second;
  nodes_[node].box = nodes_[node + 1].box;
  nodes_[node].box.add(nodes_[second].box);
  return node;
}

/// Visits the faces under every box that the query reaches.
template <typename Reaches, typename Visit>
void SurfaceIndex::walk(Reaches reaches, Visit visit) const {
  std::array<Index, 64> stack{};
  for (std::size_t depth = 1; depth > 0;) {
    const Index index = stack[--depth];
    const Node& node = nodes_[index];
    ++work_;
    if (!reaches(node.box)) {
      continue;
    }
    if (node.second_child == 0) {
      std::for_each_n(&faces_[node.first], node.count, visit);
    } else {
      stack[depth++] = node.second_child;
      stack[depth++] = index + 1;
    }
  }
}

void SurfaceIndex::find_nearer(Index index, const Vec3& point, Nearest& nearest) const {
  const Node& node = nodes_[index];
  ++work_;
  if (node.second_child == 0) {
    for (const Index face : std::span{&faces_[node.first], node.count}) {
      const Triangle triangle = mesh_.triangle(mesh_.faces[face]);
      const Vec3 area = area_vector(triangle);
      if (square(glm::dot(point - triangle[0], area)) >
          square(nearest.distance) * length_squared(area)) {
        continue;
      }
      const Vec3 position = nearest_point_on(triangle, point);
      if (length_squared(position - point) < square(nearest.distance)) {
        nearest = {position, glm::distance(position, point), face};
      }
    }
    return;
  }
  std::pair nearer{squared_distance_to(nodes_[index + 1].box, point), index + 1};
  std::pair farther{squared_distance_to(nodes_[node.second_child].box, point), node.second_child};
  if (farther.first < nearer.first) {
    std::swap(nearer, farther);
  }
  if (nearer.first < square(nearest.distance)) {
    find_nearer(nearer.second, point, nearest);
  }
  if (farther.first < square(nearest.distance)) {
    find_nearer(farther.second, point, nearest);
  }
}

SurfaceIndex::Nearest SurfaceIndex::nearest(const Vec3& point, Index guess) const {
  return nearest_within(infinity, point, guess).value_or(Nearest{});
}

std::optional<SurfaceIndex::Nearest> SurfaceIndex::nearest_within(double reach, const Vec3& point,
                                                                  Index guess) const {
  const Vec3 position = nearest_point_on(mesh_.triangle(mesh_.faces[guess]), point);
  Nearest nearest{position, std::min(reach, glm::distance(position, point)), guess};
  find_nearer(0, point, nearest);
  return nearest.distance < reach ? std::optional{nearest} : std::nullopt;
}

std::vector<SurfaceIndex::Crossing> SurfaceIndex::crossings(const Vec3& origin,
                                                            const Vec3& direction) const {
  const Vec3 slowness = 1.0 / (direction + 1e-30);
  std::vector<Crossing> found;
  walk(
      [&](const Bounds& box) {
        const Vec3 a = (box.low - origin) * slowness;
        const Vec3 b = (box.high - origin) * slowness;
        const double enters = std::max(std::max(std::min(a.x, b.x), std::min(a.y, b.y)),
                                       std::max(std::min(a.z, b.z), 0.0));
        const double leaves =
            std::min(std::min(std::max(a.x, b.x), std::max(a.y, b.y)), std::max(a.z, b.z));
        return enters <= leaves * (1.0 + 1e-12);
      },
      [&](Index face) {
        const auto [first, second, third] = mesh_.triangle(mesh_.faces[face]);
        const Vec3 a = first - origin;
        const Vec3 b = second - origin;
        const Vec3 c = third - origin;
        const Vec3 sides = direction * Mat3{glm::cross(a, b), glm::cross(b, c), glm::cross(c, a)};
        const double sum = sides.x + sides.y + sides.z;
        if (sum != 0.0 && (smallest(sides) >= 0.0 || largest(sides) <= 0.0)) {
          if (const double distance = glm::dot(a, glm::cross(b, c)) / sum; distance > 0.0) {
            found.push_back({distance, face, sum > 0.0});
          }
        }
      });
  return found;
}

std::vector<Index> SurfaceIndex::faces_near(const Bounds& box, double margin) const {
  std::vector<Index> found;
  walk([&](const Bounds& other) { return box.overlaps(other, margin); },
       [&](Index face) { found.push_back(face); });
  return found;
}

}  // namespace prehend
