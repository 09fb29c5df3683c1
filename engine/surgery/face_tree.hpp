#pragma once

#include <functional>

#include "cga/objects.hpp"
#include "rig/skinning.hpp"

namespace prehend {

/// Bounding spheres over a skin's faces. They are kept in the bind pose and posed only as a query
/// comes to them, so a query of a moving model costs by what it finds.
class FaceTree {
 public:
  explicit FaceTree(const SkinnedMesh& skin);

  void insert(const SkinnedMesh& skin, Index face);

  /// In rising order, at least the faces that lie in a posed sphere that `reaches` is true of.
  [[nodiscard]] std::vector<Index> find(const SkinnedMesh& skin, const SkinningJob& pose,
                                        const std::function<bool(const Sphere&)>& reaches) const;
  /// Round every posed face.
  [[nodiscard]] Sphere bound(const SkinningJob& pose) const;

 private:
  /// What is asked of one face at each level, worked out once.
  struct Patch {
    Patch(const SkinnedMesh& skin, Index number);

    Index face;
    Sphere bound;
    /// The first corner's, from which the others differ by `spread`.
    VertexWeights weights;
    double spread = 0.0;
    std::array<std::uint16_t, 3 * bones_per_vertex> bones{};
    std::size_t bone_count = 0;
  };

  struct Node {
    Sphere bound;
    /// The centre moves by these weights, and no vertex's differ from them by more than `spread`.
    VertexWeights weights;
    double spread = 0.0;
    std::vector<std::uint16_t> bones;
    /// The second follows it. Zero in a leaf.
    Index first_child = 0;
    std::vector<Index> faces;

    void enclose(const Patch& patch);
  };

  void build(const SkinnedMesh& skin, Index node, std::vector<Index> faces);
  void build(Index node, std::span<Patch> patches);
  static Sphere posed(const Node& node, const SkinningJob& pose, std::span<const glm::dmat4> bones);

  std::vector<Node> nodes_;
};

}  // namespace prehend
