#pragma once

#include <optional>

#include "mesh/mesh.hpp"

namespace prehend {

/// A hierarchy of bounding spheres over a mesh's triangles, queried with the conformal tests.
class SphereTree {
 public:
  struct Hit {
    Vec3 position;
    /// The triangle's own.
    Vec3 normal;
  };

  explicit SphereTree(const Mesh& mesh);

  /// The crossing nearest to the segment's start.
  [[nodiscard]] std::optional<Hit> first_hit(Segment segment) const;

  /// The surface point nearest to the ball's centre, if the ball reaches the surface.
  [[nodiscard]] std::optional<Hit> nearest(Sphere within) const;

 private:
  struct Node {
    Sphere bound;
    Index first = 0;
    Index count = 0;
    /// The first child follows its parent. Zero in a leaf.
    Index second_child = 0;
  };

  Index build(Index first, Index count);

  template <typename Reaches, typename Visit>
  void walk(const Vec3& from, Reaches reaches, Visit visit) const;

  std::vector<Triangle> triangles_;
  std::vector<Node> nodes_;
};

}  // namespace prehend
