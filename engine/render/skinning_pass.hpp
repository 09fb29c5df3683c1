#pragma once

#include <map>

#include "render/descriptors.hpp"
#include "render/frame_ring.hpp"
#include "render/gpu_mesh.hpp"
#include "rig/palette.hpp"
#include "rig/posed_skin.hpp"

namespace prehend {

/// A mesh whose vertex buffer the skinning pass writes. It has room to follow edits.
class GpuSkin {
 public:
  /// `changes_seen` counts those of a `LiveSkin` that the skin already has.
  GpuSkin(const Device& device, const SkinnedMesh& skin, std::size_t changes_seen = 0);

  /// Uploads only what has changed. False, with nothing done, if there is no room: make a new one.
  bool follow(const GpuFrame& frame, const LiveSkin& skin);

  [[nodiscard]] const GpuMesh& mesh() const { return mesh_; }
  /// One for each finish.
  [[nodiscard]] std::span<const FaceRange> ranges() const { return layout_.ranges; }

 private:
  friend class SkinningPass;

  /// The faces of each finish stand together in the index buffer, with room after them.
  struct Layout {
    explicit Layout(const SkinnedMesh& skin);

    std::vector<FaceRange> ranges;
    Index capacity = 0;
    /// For each face.
    std::vector<Index> slots;
  };

  /// As shaders/skin.comp reads it.
  struct BindVertex {
    glm::vec3 position;
    std::array<std::uint16_t, 2> first_bones;
    glm::vec3 normal;
    std::array<std::uint16_t, 2> last_bones;
    std::array<std::uint16_t, usual_bones_per_vertex> weights;
    std::array<std::uint16_t, usual_bones_per_vertex> pairs;
  };
  struct BindEmbedding {
    std::array<std::uint16_t, 8> nodes;
    glm::vec4 at;
  };
  /// What one frame in flight reads.
  struct Inputs {
    Buffer palette;
    std::optional<Buffer> embeddings;
    DescriptorSet set;
    /// For which the embeddings were written, and how many.
    std::shared_ptr<const Lattice> lattice;
    std::size_t embedded = 0;
  };
  /// The tails are left out unless the skin is wide.
  using Packed = std::pair<std::vector<BindVertex>, std::vector<PackedBones>>;

  [[nodiscard]] Mesh with_room(const SkinnedMesh& skin) const;
  Packed pack(const SkinnedMesh& skin, std::size_t first);
  [[nodiscard]] bool has_room_for(const LiveSkin& skin) const;
  Inputs& inputs_for(const GpuFrame& frame, std::size_t palette_size, bool is_deformed);
  void embed(Inputs& inputs, const std::shared_ptr<const Lattice>& lattice, const Mesh& bind);

  const Device& device_;
  Layout layout_;
  BonePairs pairs_;
  std::size_t vertex_count_;
  std::size_t changes_seen_;
  GpuMesh mesh_;
  bool is_wide_;
  std::optional<Buffer> bind_vertices_;
  std::optional<Buffer> tails_;
  std::shared_ptr<const Lattice> lattice_;
  std::vector<BindEmbedding> embeddings_;
  std::array<std::optional<Inputs>, frames_in_flight> inputs_;
};

class SkinningPass {
 public:
  explicit SkinningPass(const Device& device);

  /// Poses the skin, after earlier drawing of it and before later drawing.
  void record(const GpuFrame& frame, GpuSkin& skin, const SkinningJob& job) {
    record(frame, skin, job, {}, {});
  }
  /// Deforms it first. `bind` is the mesh that it follows.
  void record(const GpuFrame& frame, GpuSkin& skin, const SkinningJob& job,
              const Deformation& deformation, const Mesh& bind);

  /// The mesh as the GPU poses it.
  Mesh pose(const SkinnedMesh& skin, const SkinningJob& job, const Deformation& deformation = {});

 private:
  const Device& device_;
  PipelineLayout layout_;
  /// Made when they are first needed.
  std::map<std::array<std::uint32_t, 4>, Owned<VkPipeline>> pipelines_;
};

}  // namespace prehend
