#pragma once

#include "render/frame_ring.hpp"
#include "render/gpu_mesh.hpp"
#include "rig/skinning.hpp"

namespace prehend {

/// A mesh whose vertex buffer the skinning pass writes.
class GpuSkin {
 public:
  /// Throws `InputError` if the bones, with the pairs of them that share a vertex, are over 1,024.
  GpuSkin(const Device& device, const Mesh& bind, std::span<const VertexWeights> weights,
          std::size_t bones);

  [[nodiscard]] const GpuMesh& mesh() const { return mesh_; }

 private:
  friend class SkinningPass;

  Buffer upload_bind_vertices(const Device& device, const Mesh& bind,
                              std::span<const VertexWeights> weights, std::size_t bones);

  GpuMesh mesh_;
  /// The pairs of bones whose relative logarithms follow the motors in the palette.
  std::vector<std::pair<std::uint16_t, std::uint16_t>> pairs_;
  Buffer bind_vertices_;
  std::vector<Buffer> palettes_;
  std::vector<DescriptorSet> sets_;
};

class SkinningPass {
 public:
  explicit SkinningPass(const Device& device);

  /// Poses the skin, after earlier drawing of it and before later drawing.
  void record(const GpuFrame& frame, GpuSkin& skin, std::span<const Motor> bones) const;

 private:
  PipelineLayout layout_;
  Owned<VkPipeline> pipeline_;
};

}  // namespace prehend
