#pragma once

#include <optional>

#include "render/gpu_image.hpp"

namespace prehend {

struct Attachment {
  VkFormat format;
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
  /// The layout that it comes in, if its contents are kept and not cleared.
  std::optional<VkImageLayout> loaded_from;
  /// The layout that it is left in, if its contents are wanted afterwards.
  std::optional<VkImageLayout> stored_as;
};

struct PassDescription {
  std::optional<Attachment> color;
  std::optional<Attachment> depth;
  /// Where a multisampled colour goes.
  std::optional<Attachment> resolved;
  /// More than one are drawn at once, to the images' layers.
  std::uint32_t views = 1;
};

/// A render pass of one subpass. It waits for all earlier drawing, sampling and copying of its
/// attachments, and all that comes later waits for it.
class RenderPass {
 public:
  RenderPass(const Device& device, const PassDescription& description);

  /// The images are in the description's order.
  [[nodiscard]] Owned<VkFramebuffer> make_framebuffer(
      const Device& device, const std::vector<const GpuImage*>& images) const;

  /// Also sets the viewport and the scissor. Depth is cleared to 1.
  void begin(VkCommandBuffer commands, VkFramebuffer framebuffer, VkExtent2D extent,
             const VkClearColorValue& background = {}) const;

  [[nodiscard]] VkRenderPass get() const { return pass_.get(); }
  [[nodiscard]] const PassDescription& description() const { return description_; }

 private:
  PassDescription description_;
  Owned<VkRenderPass> pass_;
};

}  // namespace prehend
