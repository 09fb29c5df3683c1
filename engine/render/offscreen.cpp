#include "render/offscreen.hpp"

namespace prehend {

Image Offscreen::draw(const Scene& scene, const FrameState& state, const OrbitCamera& camera,
                      const ViewOptions& options) {
  const VkExtent2D extent = pass_.format().extent;
  device_.run([&](VkCommandBuffer commands) {
    const GpuFrame frame{commands, 0};
    DrawList list = view_.prepare(frame, scene, state, options);
    list.eyes = {camera.eye(static_cast<double>(extent.width) / extent.height)};
    list.shadowed = shadowed_for(camera);
    pass_.record(frame, list);
  });
  return pass_.picture().download(device_);
}

}  // namespace prehend
