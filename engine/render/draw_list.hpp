#pragma once

#include <glm/ext/matrix_float4x4.hpp>

#include "input/orbit_camera.hpp"
#include "render/gpu_mesh.hpp"

namespace prehend {

struct Draw {
  /// The shaders' push constants.
  struct Look {
    glm::mat4 model{1.0F};
    /// Linear light. Only a hand can be translucent.
    glm::vec4 color{1.0F};
    float shininess = 0.3F;
    /// At 1 the surface has its own colour, whatever the light.
    float glow = 0.0F;
    /// A bit for each view that the draw is left out of.
    std::uint32_t hidden_views = 0;
    /// A bit for each of a hand's bones whose skin is drawn red.
    std::uint32_t red_bones = 0;
  };

  const GpuMesh* mesh = nullptr;
  const GpuTexture* texture = nullptr;
  /// Only a hand has it.
  const Buffer* paint = nullptr;
  Look look;
  bool casts_shadow = true;
  FaceRange faces{};
};

/// One frame's drawing.
struct DrawList {
  /// One for each view of the pass.
  std::vector<Eye> eyes;
  /// Shadows are cast within this ball.
  Sphere shadowed;
  std::vector<Draw> objects;
  /// These are seen from both sides.
  std::vector<Draw> figures;
  std::vector<Draw> hands;
  /// These are drawn over everything.
  std::vector<Draw> ghosts;
  std::vector<Draw> markers;
};

}  // namespace prehend
