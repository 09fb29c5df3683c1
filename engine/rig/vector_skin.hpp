#pragma once

#include "rig/palette.hpp"

namespace prehend {

struct PosedVertex {
  glm::vec3 position;
  /// Not of unit length.
  glm::vec3 normal;
};

/// Skinning on the CPU, eight vertices at a time. Vertices that have the same bones are put
/// together, so that each palette entry is loaded once for all eight.
class VectorSkin {
 public:
  static constexpr std::size_t width = 8;

  /// `baseline` is what every processor of this kind has; `best` is AVX2 where there is that.
  enum class Instructions { baseline, best };

  struct Block {
    std::array<std::array<float, width>, 3> positions;
    std::array<std::array<float, width>, 3> normals;
    std::array<std::array<float, width>, bones_per_vertex> weights;
    /// A block that is not full repeats its last vertex.
    std::array<Index, width> vertices;
    std::array<std::uint16_t, bones_per_vertex> bones;
    std::array<std::uint16_t, bones_per_vertex> pairs;
  };

  VectorSkin(const Mesh& bind, std::span<const VertexWeights> weights);

  /// Valid until the next call.
  std::span<const PosedVertex> pose(const SkinningJob& job,
                                    Instructions instructions = Instructions::best);

 private:
  BonePairs pairs_;
  std::vector<Block> blocks_;
  std::vector<PosedVertex> posed_;
};

/// `bind` with those vertices.
Mesh posed_mesh(Mesh bind, std::span<const PosedVertex> vertices);

}  // namespace prehend
