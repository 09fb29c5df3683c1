#pragma once

#include "hand/skin.hpp"
#include "render/draw_list.hpp"
#include "render/skinning_pass.hpp"
#include "scene/frame_state.hpp"

namespace prehend {

struct PaintedMesh {
  /// With normals.
  Mesh mesh;
  /// For each vertex, in linear light.
  std::vector<glm::vec3> colors;
};

/// Models' images on the GPU, each once.
class TextureStore {
 public:
  explicit TextureStore(const Device& device) : device_{device} {}

  /// Plain white for none.
  const GpuTexture& of(const std::shared_ptr<const Image>& image);

 private:
  const Device& device_;
  std::map<std::shared_ptr<const Image>, GpuTexture> textures_;
};

/// Skins the hands and the characters, and turns them into draws.
class SkinView {
 public:
  SkinView(const Device& device, TextureStore& textures)
      : device_{device}, textures_{textures}, pass_{device} {}

  void add_hand(DrawList& list, const GpuFrame& frame, const FrameState::Hand& hand,
                bool show_contacts);
  /// `look` places it.
  void add_figure(DrawList& list, const GpuFrame& frame, const FrameState::Figure& figure,
                  const Draw::Look& look);
  void add_veil(DrawList& list, const std::shared_ptr<const PaintedMesh>& veil, const Pose& pose);
  /// Frees what no scene holds any longer.
  void tidy();

 private:
  struct GpuHand {
    Anatomy anatomy;
    HandSkin skin;
    GpuSkin gpu_skin;
    GpuSkin ghost;
    Buffer paint;
  };

  void add_draws(std::vector<Draw>& draws, const GpuSkin& gpu, std::span<const Finish> finishes,
                 const Draw& draw);

  const Device& device_;
  TextureStore& textures_;
  SkinningPass pass_;
  PerSide<std::optional<GpuHand>> hands_;
  std::map<std::shared_ptr<const PaintedMesh>, std::pair<GpuMesh, Buffer>> veils_;
  /// One for each copy that is shown.
  std::map<std::shared_ptr<const LiveSkin>,
           std::array<std::optional<GpuSkin>, all_skinning_methods.size()>>
      figures_;
};

}  // namespace prehend
