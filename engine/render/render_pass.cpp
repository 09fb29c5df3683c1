#include "render/render_pass.hpp"

namespace prehend {

RenderPass::RenderPass(const Device& device, const PassDescription& description)
    : description_{description} {
  std::vector<VkAttachmentDescription> attachments;
  std::array<VkAttachmentReference, 3> references{};
  const auto add = [&](const std::optional<Attachment>& attachment, VkImageLayout layout,
                       VkAttachmentLoadOp otherwise) -> const VkAttachmentReference* {
    if (!attachment) {
      return nullptr;
    }
    VkAttachmentReference& reference = references[attachments.size()];
    reference = {count_of(attachments), layout};
    attachments.push_back(
        {0, attachment->format, attachment->samples,
         attachment->loaded_from ? VK_ATTACHMENT_LOAD_OP_LOAD : otherwise,
         attachment->stored_as ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE,
         VK_ATTACHMENT_LOAD_OP_DONT_CARE, VK_ATTACHMENT_STORE_OP_DONT_CARE,
         attachment->loaded_from.value_or(VK_IMAGE_LAYOUT_UNDEFINED),
         attachment->stored_as.value_or(layout)});
    return &reference;
  };
  VkSubpassDescription subpass{.colorAttachmentCount = description.color ? 1U : 0U};
  subpass.pColorAttachments =
      add(description.color, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_ATTACHMENT_LOAD_OP_CLEAR);
  subpass.pDepthStencilAttachment =
      add(description.depth, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
          VK_ATTACHMENT_LOAD_OP_CLEAR);
  subpass.pResolveAttachments = add(description.resolved, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                    VK_ATTACHMENT_LOAD_OP_DONT_CARE);

  constexpr VkPipelineStageFlags drawing = VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
                                           VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT |
                                           VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
  constexpr VkPipelineStageFlags using_images =
      drawing | VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT;
  constexpr VkAccessFlags writes =
      VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
  constexpr VkAccessFlags draws =
      writes | VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT;
  const std::array<VkSubpassDependency, 2> dependencies{
      {{VK_SUBPASS_EXTERNAL, 0, using_images, drawing, writes, draws, 0},
       {0, VK_SUBPASS_EXTERNAL, drawing, using_images, writes,
        draws | VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_TRANSFER_READ_BIT, 0}}};

  const std::uint32_t view_mask = (1U << description.views) - 1;
  const VkRenderPassMultiviewCreateInfo multiview{
      .sType = VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO,
      .subpassCount = 1,
      .pViewMasks = &view_mask,
      .correlationMaskCount = 1,
      .pCorrelationMasks = &view_mask};
  pass_ = device.make(vkCreateRenderPass, vkDestroyRenderPass,
                      {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                       .pNext = description.views > 1 ? &multiview : nullptr,
                       .attachmentCount = count_of(attachments),
                       .pAttachments = attachments.data(),
                       .subpassCount = 1,
                       .pSubpasses = &subpass,
                       .dependencyCount = count_of(dependencies),
                       .pDependencies = dependencies.data()});
}

Owned<VkFramebuffer> RenderPass::make_framebuffer(
    const Device& device, const std::vector<const GpuImage*>& images) const {
  std::vector<VkImageView> views(images.size());
  std::transform(images.begin(), images.end(), views.begin(), std::mem_fn(&GpuImage::view));
  return device.make(vkCreateFramebuffer, vkDestroyFramebuffer,
                     {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                      .renderPass = get(),
                      .attachmentCount = count_of(views),
                      .pAttachments = views.data(),
                      .width = images.front()->extent().width,
                      .height = images.front()->extent().height,
                      .layers = 1});
}

void RenderPass::begin(VkCommandBuffer commands, VkFramebuffer framebuffer, VkExtent2D extent,
                       const VkClearColorValue& background) const {
  std::vector<VkClearValue> clears;
  if (description_.color) {
    clears.push_back({.color = background});
  }
  if (description_.depth) {
    clears.push_back({.depthStencil = {1.0F, 0}});
  }
  const VkRect2D area{{}, extent};
  const bool clears_nothing = description_.color && description_.color->loaded_from;
  const VkRenderPassBeginInfo info{
      VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr,      get(), framebuffer, area,
      clears_nothing ? 0 : count_of(clears),    clears.data()};
  vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
  const VkViewport viewport{
      0.0F, 0.0F, static_cast<float>(extent.width), static_cast<float>(extent.height), 0.0F, 1.0F};
  vkCmdSetViewport(commands, 0, 1, &viewport);
  vkCmdSetScissor(commands, 0, 1, &area);
}

}  // namespace prehend
