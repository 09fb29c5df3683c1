#include "render/scene_pass.hpp"

#include "embedded/depth_vert.hpp"
#include "embedded/hand_frag.hpp"
#include "embedded/hand_vert.hpp"
#include "embedded/object_frag.hpp"
#include "embedded/object_vert.hpp"
#include "embedded/shadow_vert.hpp"
#include "render/pipeline.hpp"

namespace prehend {
namespace {

// These match shaders/common.glsl.
constexpr std::array frame_bindings{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                    VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER};

struct FrameUniforms {
  std::array<glm::mat4, 2> view_projection;
  std::array<glm::vec4, 2> eye;
  glm::mat4 light_projection;
  glm::vec4 light;
};

/// Nearly overhead, so that a hand's shadow shows what it is above.
constexpr Vec3 toward_light{-0.18, 0.96, 0.2145};
constexpr VkClearColorValue background{{0.16F, 0.19F, 0.24F, 1.0F}};

/// To Vulkan's clip space: Y down, and depth from 0 to 1.
glm::dmat4 view_projection(const Eye& eye) {
  constexpr double near = ScenePass::near_distance;
  constexpr double far = ScenePass::far_distance;
  const double width = eye.right - eye.left;
  const double height = eye.down - eye.up;
  const glm::dmat4 projection{
      {2.0 / width, 0.0, 0.0, 0.0},
      {0.0, 2.0 / height, 0.0, 0.0},
      {(eye.right + eye.left) / width, (eye.up + eye.down) / height, far / (near - far), -1.0},
      {0.0, 0.0, near * far / (near - far), 0.0}};
  return projection * to_matrix(reverse(to_motor(eye.pose)));
}

/// The map moves by whole texels, so that shadows do not crawl as the view moves.
glm::dmat4 light_projection(const Sphere& shadowed, double texel) {
  const Quat rotation = aim(-toward_light, -unit_z);
  const Vec3 centre = glm::round(glm::conjugate(rotation) * shadowed.centre / texel) * texel;
  const double depth = 4.0 * shadowed.radius + 2.0;
  const glm::dmat4 projection{{1.0 / shadowed.radius, 0.0, 0.0, 0.0},
                              {0.0, -1.0 / shadowed.radius, 0.0, 0.0},
                              {0.0, 0.0, -1.0 / depth, 0.0},
                              {0.0, 0.0, 0.5, 1.0}};
  return projection * to_matrix(reverse(to_motor(Pose{rotation * centre, rotation})));
}

PassDescription main_pass_for(const PictureFormat& format) {
  const Attachment picture{color_format, VK_SAMPLE_COUNT_1_BIT, {}, copy_source.layout};
  if (!format.antialias) {
    return {picture, Attachment{depth_format}, {}, format.views};
  }
  return {Attachment{color_format, VK_SAMPLE_COUNT_4_BIT},
          Attachment{depth_format, VK_SAMPLE_COUNT_4_BIT}, picture, format.views};
}

}  // namespace

ScenePass::ScenePass(const Device& device, const PictureFormat& format)
    : device_{device},
      format_{format},
      layout_{device, {frame_bindings, GpuTexture::bindings}, sizeof(Draw::Look)},
      shadow_pass_{
          device,
          {.depth = Attachment{depth_format, VK_SAMPLE_COUNT_1_BIT, {}, sampled_image.layout}}},
      main_pass_{device, main_pass_for(format)},
      shadow_map_{device,
                  {{format.shadow_size, format.shadow_size},
                   depth_format,
                   VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT}},
      shadow_sampler_{device.make(vkCreateSampler, vkDestroySampler,
                                  {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                   .magFilter = VK_FILTER_LINEAR,
                                   .minFilter = VK_FILTER_LINEAR,
                                   .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER,
                                   .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER,
                                   .compareEnable = VK_TRUE,
                                   .compareOp = VK_COMPARE_OP_LESS_OR_EQUAL,
                                   .borderColor = VK_BORDER_COLOR_FLOAT_OPAQUE_WHITE})},
      shadow_framebuffer_{shadow_pass_.make_framebuffer(device, {&shadow_map_})},
      shadow_pipeline_{make_pipeline(device, shadow_pass_, layout_, {embedded::shadow_vert})},
      object_pipeline_{make_pipeline(device, main_pass_, layout_,
                                     {embedded::object_vert, embedded::object_frag})},
      figure_pipeline_{
          make_pipeline(device, main_pass_, layout_,
                        {embedded::object_vert, embedded::object_frag, false, true, true})},
      hand_pipeline_{make_pipeline(device, main_pass_, layout_,
                                   {embedded::hand_vert, embedded::hand_frag, true})},
      ghost_pipeline_{make_pipeline(device, main_pass_, layout_,
                                    {embedded::hand_vert, embedded::hand_frag, true, false})},
      marker_pipeline_{
          make_pipeline(device, main_pass_, layout_,
                        {embedded::object_vert, embedded::object_frag, false, false})} {
  for (std::size_t slot = 0; slot < frames_in_flight; ++slot) {
    const Buffer& uniforms = uniforms_.emplace_back(
        device, sizeof(FrameUniforms), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, Buffer::Home::host);
    frame_sets_.push_back(
        {device,
         frame_bindings,
         {{uniforms.get()}, {.image = shadow_map_.view(), .sampler = shadow_sampler_.get()}}});
  }
  resize(format.extent);
}

void ScenePass::resize(VkExtent2D extent) {
  format_.extent = extent;
  framebuffer_ = {};
  images_.clear();
  const VkSampleCountFlagBits samples = main_pass_.description().depth.value().samples;
  const auto add = [&](VkFormat format, VkImageUsageFlags usage, VkSampleCountFlagBits count) {
    images_.push_back({device_, {extent, format, usage, count, format_.views}});
  };
  add(depth_format, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, samples);
  if (format_.antialias) {
    add(color_format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, samples);
  }
  add(color_format, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
      VK_SAMPLE_COUNT_1_BIT);
  std::vector<const GpuImage*> attachments{&images_[1], &images_.front()};
  if (format_.antialias) {
    attachments.push_back(&picture());
  }
  framebuffer_ = main_pass_.make_framebuffer(device_, attachments);
}

void ScenePass::draw(VkCommandBuffer commands, const Draw& item, std::uint32_t views) const {
  // Mesa 22's lavapipe puts all of a draw's clipped triangles in one view, so that the other eye
  // has no table or floor. There each view gets a draw of its own.
  const std::uint32_t draws = device_.is_software() ? views : 1;
  for (std::uint32_t view = 0; view < draws; ++view) {
    Draw::Look look = item.look;
    look.hidden_views |= draws > 1 ? ~(1U << view) : 0;
    vkCmdPushConstants(commands, layout_.get(), VK_SHADER_STAGE_ALL, 0, sizeof(look), &look);
    item.mesh->draw(commands, item.faces);
  }
}

void ScenePass::draw_all(VkCommandBuffer commands, const Owned<VkPipeline>& pipeline,
                         std::span<const Draw> items) const {
  vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline.get());
  for (const Draw& item : items) {
    item.texture->set().bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 1);
    if (item.paint != nullptr) {
      const VkDeviceSize offset = 0;
      vkCmdBindVertexBuffers(commands, 1, 1, &item.paint->get(), &offset);
    }
    draw(commands, item, format_.views);
  }
}

void ScenePass::draw_shapes(VkCommandBuffer commands, const Owned<VkPipeline>& pipeline,
                            const DrawList& list, bool only_shadow_casters) const {
  vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline.get());
  for (const std::vector<Draw>* items : {&list.hands, &list.figures, &list.objects}) {
    for (const Draw& item : *items) {
      if (item.casts_shadow || !only_shadow_casters) {
        draw(commands, item, only_shadow_casters ? 1 : format_.views);
      }
    }
  }
}

ScenePass::DepthPass ScenePass::make_depth_pass(VkFormat format) const {
  const Attachment depth{
      format, VK_SAMPLE_COUNT_1_BIT, {}, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
  RenderPass pass{device_, {.depth = depth, .views = format_.views}};
  Owned<VkPipeline> pipeline = make_pipeline(device_, pass, layout_, {embedded::depth_vert});
  return {std::move(pass), std::move(pipeline)};
}

void ScenePass::record_depth(const GpuFrame& frame, const DrawList& list, const DepthPass& depth,
                             VkFramebuffer framebuffer) const {
  depth.pass.begin(frame.commands, framebuffer, format_.extent);
  frame_sets_[frame.slot].bind(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0);
  draw_shapes(frame.commands, depth.pipeline, list, false);
  vkCmdEndRenderPass(frame.commands);
}

void ScenePass::record(const GpuFrame& frame, const DrawList& list) {
  const double texel = 2.0 * list.shadowed.radius / format_.shadow_size;
  FrameUniforms uniforms{{}, {}, light_projection(list.shadowed, texel), {toward_light, texel}};
  for (std::size_t view = 0; view < list.eyes.size(); ++view) {
    uniforms.view_projection[view] = view_projection(list.eyes[view]);
    uniforms.eye[view] = {list.eyes[view].pose.position, 1.0F};
  }
  uniforms_[frame.slot].write(std::as_bytes(std::span{&uniforms, 1}));

  VkCommandBuffer commands = frame.commands;
  frame_sets_[frame.slot].bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0);
  shadow_pass_.begin(commands, shadow_framebuffer_.get(), shadow_map_.extent());
  draw_shapes(commands, shadow_pipeline_, list, true);
  vkCmdEndRenderPass(commands);

  main_pass_.begin(commands, framebuffer_.get(), format_.extent, background);
  // A multiview pass starts with nothing bound.
  frame_sets_[frame.slot].bind(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0);
  draw_all(commands, figure_pipeline_, list.figures);
  draw_all(commands, object_pipeline_, list.objects);
  draw_all(commands, hand_pipeline_, list.hands);
  draw_all(commands, ghost_pipeline_, list.ghosts);
  draw_all(commands, marker_pipeline_, list.markers);
  vkCmdEndRenderPass(commands);
}

}  // namespace prehend
