#pragma once

#include "render/draw_list.hpp"
#include "render/frame_ring.hpp"
#include "render/render_pass.hpp"

namespace prehend {

/// For drawing live. A software rasteriser gets a smaller map.
inline std::uint32_t live_shadow_size(const Device& device) {
  return device.is_software() ? 1024 : 4096;
}

struct PictureFormat {
  VkExtent2D extent{};
  std::uint32_t views = 1;
  bool antialias = true;
  std::uint32_t shadow_size = 2048;
};

/// Draws the shadow map and then the picture, into an image of its own.
class ScenePass {
 public:
  static constexpr double near_distance = 0.02;
  static constexpr double far_distance = 100.0;

  /// Draws the views' depth alone, into an image that is not multisampled. Vulkan 1.1 cannot
  /// resolve depth, and a headset's runtime wants it for reprojection.
  struct DepthPass {
    RenderPass pass;
    Owned<VkPipeline> pipeline;
  };

  ScenePass(const Device& device, const PictureFormat& format);

  [[nodiscard]] DepthPass make_depth_pass(VkFormat format) const;
  /// After `record`, in the same frame.
  void record_depth(const GpuFrame& frame, const DrawList& list, const DepthPass& depth,
                    VkFramebuffer framebuffer) const;

  /// The GPU must be idle.
  void resize(VkExtent2D extent);

  /// Leaves the picture as a `copy_source`, with a layer for each view.
  void record(const GpuFrame& frame, const DrawList& list);

  [[nodiscard]] const GpuImage& picture() const { return images_.back(); }
  [[nodiscard]] const PictureFormat& format() const { return format_; }

 private:
  void draw(VkCommandBuffer commands, const Draw& item, std::uint32_t views) const;
  void draw_shapes(VkCommandBuffer commands, const Owned<VkPipeline>& pipeline,
                   const DrawList& list, bool only_shadow_casters) const;
  void draw_all(VkCommandBuffer commands, const Owned<VkPipeline>& pipeline,
                std::span<const Draw> items) const;

  const Device& device_;
  PictureFormat format_;
  PipelineLayout layout_;
  RenderPass shadow_pass_;
  RenderPass main_pass_;
  GpuImage shadow_map_;
  Owned<VkSampler> shadow_sampler_;
  Owned<VkFramebuffer> shadow_framebuffer_;
  std::vector<Buffer> uniforms_;
  std::vector<DescriptorSet> frame_sets_;
  Owned<VkPipeline> shadow_pipeline_;
  Owned<VkPipeline> object_pipeline_;
  Owned<VkPipeline> figure_pipeline_;
  Owned<VkPipeline> hand_pipeline_;
  Owned<VkPipeline> ghost_pipeline_;
  Owned<VkPipeline> marker_pipeline_;
  /// Depth, any multisampled colour, and the picture.
  std::vector<GpuImage> images_;
  Owned<VkFramebuffer> framebuffer_;
};

}  // namespace prehend
