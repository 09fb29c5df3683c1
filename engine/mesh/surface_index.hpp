#pragma once

#include "mesh/mesh.hpp"

namespace prehend {

Vec3 nearest_point_on(const Triangle& triangle, const Vec3& point);

/// A hierarchy of boxes over a mesh's faces. Unlike `SphereTree` it names the faces, finds every
/// crossing of a ray, and stays quick among long, thin triangles. The mesh must have a face, and
/// must outlive it.
class SurfaceIndex {
 public:
  struct Nearest {
    Vec3 position{0.0};
    double distance = 0.0;
    Index face = 0;
  };
  struct Crossing {
    double distance;
    Index face;
    bool is_from_behind;
  };

  explicit SurfaceIndex(const Mesh& mesh);

  /// The nearer the face `guess` is, the sooner it answers.
  [[nodiscard]] Nearest nearest(const Vec3& point, Index guess) const;

  /// None if it is `reach` or more away, which is far quicker to learn than how far.
  [[nodiscard]] std::optional<Nearest> nearest_within(double reach, const Vec3& point,
                                                      Index guess) const;

  /// Of the ray along the unit vector `direction`, in no order.
  [[nodiscard]] std::vector<Crossing> crossings(const Vec3& origin, const Vec3& direction) const;

  /// All that come within `margin` of the box, and some others. Neighbours tend to be together.
  [[nodiscard]] std::vector<Index> faces_near(const Bounds& box, double margin) const;

  /// How many boxes all queries have looked at: a measure of time that is the same on any machine.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Node {
    Bounds box;
    Index first = 0;
    Index count = 0;
    /// The first child follows its parent. Zero in a leaf.
    Index second_child = 0;
  };

  Index build(Index first, Index count, std::span<const Vec3> centres);

  template <typename Reaches, typename Visit>
  void walk(Reaches reaches, Visit visit) const;

  void find_nearer(Index index, const Vec3& point, Nearest& nearest) const;

  const Mesh& mesh_;
  std::vector<Index> faces_;
  std::vector<Node> nodes_;
  mutable std::uint64_t work_ = 0;
};

}  // namespace prehend
