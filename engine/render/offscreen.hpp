#pragma once

#include "render/scene_view.hpp"

namespace prehend {

/// Draws one picture, with no window.
Image draw_offscreen(const Device& device, const Scene& scene, const FrameState& state,
                     const OrbitCamera& camera, VkExtent2D extent, const ViewOptions& options);

/// The part of the scene near what the camera looks at.
inline Sphere shadowed_for(const OrbitCamera& camera) {
  return {camera.focus, std::max(0.3, 0.8 * camera.distance)};
}

}  // namespace prehend
