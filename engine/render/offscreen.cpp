#include "render/offscreen.hpp"

#include "render/scene_pass.hpp"

namespace prehend {

Image draw_offscreen(const Device& device, const Scene& scene, const FrameState& state,
                     const OrbitCamera& camera, VkExtent2D extent, const ViewOptions& options) {
  SceneView view{device};
  ScenePass pass{device, {.extent = extent}};
  device.run([&](VkCommandBuffer commands) {
    const GpuFrame frame{commands, 0};
    DrawList list = view.prepare(frame, scene, state, options);
    list.eyes = {camera.eye(static_cast<double>(extent.width) / extent.height)};
    list.shadowed = shadowed_for(camera);
    pass.record(frame, list);
  });
  return pass.picture().download(device);
}

}  // namespace prehend
