#include "mesh/isosurface.hpp"

#include <glm/ext/vector_int3.hpp>

namespace prehend {
namespace {

using Node = glm::ivec3;

Node step(int axis) {
  Node offset{0};
  offset[axis % 3] = 1;
  return offset;
}

class Grid {
 public:
  Grid(const DistanceField& field, const Bounds& bounds, double spacing)
      : origin_{bounds.low - spacing}, spacing_{spacing}, size_{bounds.size() / spacing + 4.0} {
    values_.resize(index(size_ - 1) + 1);
    double clearance = 0.0;
    double last = 0.0;
    for_each([&](const Node& node) {
      // Far from the surface only the sign matters, and a distance tells how long it will hold.
      clearance = node.x == 0 ? 0.0 : clearance - spacing;
      if (clearance < 2.0 * spacing) {
        last = field(position(node));
        clearance = 0.7 * std::abs(last);
      }
      values_[index(node)] = last;
    });
    while (fill_ambiguous_faces()) {
    }
  }

  template <typename Visit>
  void for_each(Visit visit) const {
    for (int z = 0; z < size_.z; ++z) {
      for (int y = 0; y < size_.y; ++y) {
        for (int x = 0; x < size_.x; ++x) {
          visit(Node{x, y, z});
        }
      }
    }
  }

  [[nodiscard]] std::size_t index(const Node& node) const {
    const int flat = (node.z * size_.y + node.y) * size_.x + node.x;
    return static_cast<std::size_t>(flat);
  }
  [[nodiscard]] std::size_t count() const { return values_.size(); }
  [[nodiscard]] bool holds(const Node& node) const { return glm::all(glm::lessThan(node, size_)); }
  [[nodiscard]] double value(const Node& node) const { return values_[index(node)]; }
  [[nodiscard]] Vec3 position(const Node& node) const { return origin_ + Vec3{node} * spacing_; }

 private:
  /// Where a cell's face is inside only on one diagonal, four quads would share an edge. The
  /// nearer of the other two nodes is taken in as well. False if there was no such face.
  bool fill_ambiguous_faces() {
    bool filled = false;
    for_each([&](const Node& node) {
      for (int axis = 0; axis < 3 && holds(node + 1); ++axis) {
        const std::array corners{&values_[index(node)], &values_[index(node + step(axis))],
                                 &values_[index(node + step(axis) + step(axis + 1))],
                                 &values_[index(node + step(axis + 1))]};
        const std::size_t out = *corners[0] < 0.0 ? 1 : 0;
        if (*corners[out] >= 0.0 && *corners[out + 2] >= 0.0 && *corners[1 - out] < 0.0 &&
            *corners[3 - out] < 0.0) {
          *corners[*corners[out] < *corners[out + 2] ? out : out + 2] = -0.01 * spacing_;
          filled = true;
        }
      }
    });
    return filled;
  }

  Vec3 origin_;
  double spacing_;
  Node size_;
  std::vector<double> values_;
};

using Quad = std::array<Index, 4>;

/// One vertex in each cell that the surface crosses, and a quad around each edge that it crosses.
std::vector<Quad> surface_net(const Grid& grid, std::vector<Vec3>& positions) {
  constexpr Index none = std::numeric_limits<Index>::max();
  std::vector<Index> vertex_of(grid.count(), none);
  std::vector<double> crossings;
  std::vector<Quad> quads;
  grid.for_each([&](const Node& node) {
    for (int axis = 0; axis < 3; ++axis) {
      const Node next = node + step(axis);
      if (!grid.holds(next) || (grid.value(node) < 0.0) == (grid.value(next) < 0.0)) {
        continue;
      }
      const Vec3 crossing = glm::mix(grid.position(node), grid.position(next),
                                     grid.value(node) / (grid.value(node) - grid.value(next)));
      const Node u = step(axis + 1);
      const Node v = step(axis + 2);
      Quad quad{};
      std::size_t corner = 0;
      for (const Node& cell : {node - u - v, node - v, node, node - u}) {
        Index& vertex = vertex_of[grid.index(cell)];
        if (vertex == none) {
          vertex = static_cast<Index>(positions.size());
          positions.emplace_back(0.0);
          crossings.push_back(0.0);
        }
        crossings[vertex] += 1.0;
        positions[vertex] += (crossing - positions[vertex]) / crossings[vertex];
        quad[corner++] = vertex;
      }
      if (grid.value(node) >= 0.0) {
        std::swap(quad[1], quad[3]);
      }
      quads.push_back(quad);
    }
  });
  return quads;
}

/// The field's value and gradient, from a tetrahedron of samples.
std::pair<double, Vec3> probe(const DistanceField& field, const Vec3& point, double reach) {
  double value = 0.0;
  Vec3 gradient{0.0};
  for (const Vec3& offset : {Vec3{1, 1, 1}, Vec3{1, -1, -1}, Vec3{-1, 1, -1}, Vec3{-1, -1, 1}}) {
    const double sample = field(point + reach * offset);
    value += sample / 4.0;
    gradient += offset * (sample / (4.0 * reach));
  }
  return {value, gradient};
}

}  // namespace

Mesh isosurface(const DistanceField& field, const Bounds& bounds, double spacing) {
  Mesh mesh;
  std::vector<Vec3>& positions = mesh.positions;
  for (const Quad& quad : surface_net(Grid{field, bounds, spacing}, positions)) {
    const std::size_t first = glm::distance(positions[quad[0]], positions[quad[2]]) <=
                                      glm::distance(positions[quad[1]], positions[quad[3]])
                                  ? 0
                                  : 1;
    mesh.faces.push_back({quad[first], quad[first + 1], quad[first + 2]});
    mesh.faces.push_back({quad[first], quad[first + 2], quad[(first + 3) % 4]});
  }

  // Even out the triangles, and put their corners back on the surface.
  const std::vector<std::vector<Index>> neighbours = neighbours_of(mesh);
  mesh.normals.resize(positions.size());
  for (const double relaxation : {0.6, 0.6, 0.0}) {
    const std::vector<Vec3> before = positions;
    for (std::size_t vertex = 0; vertex < positions.size(); ++vertex) {
      Vec3 mean{0.0};
      for (const Index neighbour : neighbours[vertex]) {
        mean += before[neighbour] / static_cast<double>(neighbours[vertex].size());
      }
      const Vec3 relaxed = glm::mix(before[vertex], mean, relaxation);
      const auto [value, gradient] = probe(field, relaxed, spacing * 0.02);
      mesh.normals[vertex] = direction_or(gradient, unit_y);
      const double distance = value / std::max(glm::length(gradient), 0.3);
      positions[vertex] = relaxed - mesh.normals[vertex] * std::clamp(distance, -spacing, spacing);
    }
  }
  return mesh;
}

}  // namespace prehend
