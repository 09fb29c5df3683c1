#include "xr/headset_layer.hpp"

namespace prehend {
namespace {

/// The layout in which the runtime hands colour images over, and wants them back.
constexpr ImageState handed_over{
    {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT},
    VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};

}  // namespace

HeadsetLayer::HeadsetLayer(const Runtime& runtime, const HeadsetSession& session,
                           const Device& device, const ScenePass& pass)
    : extent_{pass.format().extent},
      color_{make_chain(
          session.get(), {VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_B8G8R8A8_SRGB},
          XR_SWAPCHAIN_USAGE_COLOR_ATTACHMENT_BIT | XR_SWAPCHAIN_USAGE_TRANSFER_DST_BIT)} {
  if (!color_.swapchain) {
    throw Unavailable{"the OpenXR runtime offers no 8-bit sRGB format; update it"};
  }
  if (runtime.takes_depth()) {
    depth_ = make_chain(session.get(), {VK_FORMAT_D32_SFLOAT, VK_FORMAT_D16_UNORM},
                        XR_SWAPCHAIN_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
  }
  if (depth_.swapchain) {
    depth_pass_.emplace(pass.make_depth_pass(depth_.format));
  }
  for (const XrSwapchainImageVulkan2KHR& image : depth_.images) {
    depth_images_.push_back(
        {device, {.extent = extent_, .format = depth_.format, .layers = 2}, image.image});
    depth_framebuffers_.push_back(
        depth_pass_->pass.make_framebuffer(device, {&depth_images_.back()}));
  }
}

HeadsetLayer::Chain HeadsetLayer::make_chain(XrSession session,
                                             std::initializer_list<VkFormat> formats,
                                             XrSwapchainUsageFlags usage) const {
  const auto offered = list_of(std::int64_t{}, xrEnumerateSwapchainFormats, session);
  const auto* format =
      std::find_first_of(formats.begin(), formats.end(), offered.begin(), offered.end());
  Chain chain;
  if (format != formats.end()) {
    chain.format = *format;
    chain.swapchain = make_xr(xrCreateSwapchain, xrDestroySwapchain, session,
                              {XR_TYPE_SWAPCHAIN_CREATE_INFO, nullptr, 0, usage, *format, 1,
                               extent_.width, extent_.height, 1, 2, 1},
                              "making the headset's images");
    chain.images = list_of(
        XrSwapchainImageVulkan2KHR{XR_TYPE_SWAPCHAIN_IMAGE_VULKAN2_KHR},
        [&](std::uint32_t capacity, std::uint32_t* count, XrSwapchainImageVulkan2KHR* images) {
          return xrEnumerateSwapchainImages(chain.swapchain.get(), capacity, count,
                                            reinterpret_cast<XrSwapchainImageBaseHeader*>(images));
        });
  }
  return chain;
}

std::uint32_t HeadsetLayer::Chain::acquire() const {
  const XrSwapchainImageAcquireInfo info{XR_TYPE_SWAPCHAIN_IMAGE_ACQUIRE_INFO};
  std::uint32_t index = 0;
  check(xrAcquireSwapchainImage(swapchain.get(), &info, &index), "acquiring the headset's image");
  const XrSwapchainImageWaitInfo wait{XR_TYPE_SWAPCHAIN_IMAGE_WAIT_INFO, nullptr,
                                      XR_INFINITE_DURATION};
  check(xrWaitSwapchainImage(swapchain.get(), &wait), "waiting for the headset's image");
  return index;
}

void HeadsetLayer::record(const GpuFrame& frame, const ScenePass& pass, const DrawList& list) {
  VkImage image = color_.images[color_.acquire()].image;
  image_barrier(frame.commands, image, {handed_over.use, VK_IMAGE_LAYOUT_UNDEFINED}, copy_target);
  blit(frame.commands, {pass.picture().get(), extent_, 0, 2}, {image, extent_, 0, 2});
  image_barrier(frame.commands, image, copy_target, handed_over);
  if (depth_pass_) {
    pass.record_depth(frame, list, *depth_pass_, depth_framebuffers_[depth_.acquire()].get());
  }
}

const XrCompositionLayerProjection& HeadsetLayer::release(const std::array<XrView, 2>& views,
                                                          XrSpace room) {
  for (const Chain* chain : {&color_, &depth_}) {
    const XrSwapchainImageReleaseInfo info{XR_TYPE_SWAPCHAIN_IMAGE_RELEASE_INFO};
    if (chain->swapchain) {
      check(xrReleaseSwapchainImage(chain->swapchain.get(), &info),
            "releasing the headset's image");
    }
  }
  const XrRect2Di whole{{}, {static_cast<int>(extent_.width), static_cast<int>(extent_.height)}};
  for (std::uint32_t eye = 0; eye < 2; ++eye) {
    depths_[eye] = {XR_TYPE_COMPOSITION_LAYER_DEPTH_INFO_KHR,
                    nullptr,
                    {depth_.swapchain.get(), whole, eye},
                    0.0F,
                    1.0F,
                    static_cast<float>(ScenePass::near_distance),
                    static_cast<float>(ScenePass::far_distance)};
    views_[eye] = {XR_TYPE_COMPOSITION_LAYER_PROJECTION_VIEW,
                   depth_pass_ ? &depths_[eye] : nullptr,
                   views[eye].pose,
                   views[eye].fov,
                   {color_.swapchain.get(), whole, eye}};
  }
  layer_ = {
      XR_TYPE_COMPOSITION_LAYER_PROJECTION, nullptr, 0, room, count_of(views_), views_.data()};
  return layer_;
}

Eye eye_of(const XrView& view, const Pose& room) {
  const XrFovf& fov = view.fov;
  return {room * to_pose(view.pose), std::tan(fov.angleLeft), std::tan(fov.angleRight),
          std::tan(fov.angleDown), std::tan(fov.angleUp)};
}

}  // namespace prehend
