#pragma once

#include <glm/ext/matrix_float4x4.hpp>

#include "input/orbit_camera.hpp"
#include "render/gpu_maps.hpp"
#include "render/gpu_mesh.hpp"

namespace prehend {

/// Each has a shader of its own, so that a surface pays only for what it has. `textured` has a
/// colour map and vertex colours, and so has `unlit`; `mapped` has every map.
enum class Shading : std::uint32_t { unlit, plain, grained, textured, mapped };

struct Draw {
  /// The shaders' push constants.
  struct Look {
    glm::mat4 model{1.0F};
    /// Linear light. What is unlit leaves its alpha in the picture.
    glm::vec4 color{1.0F};
    glm::vec3 emission{0.0F};
    float transmission = 0.0F;
    Gloss gloss{};
    /// At 1 the surface has its own colour, whatever the light.
    float glow = 0.0F;
    float cutoff = 0.5F;
    /// A bit for each view that the draw is left out of.
    std::uint32_t hidden_views = 0;
    /// A bit for each of a hand's bones whose skin is drawn red.
    std::uint32_t red_bones = 0;
    /// Among the frame's.
    std::uint32_t first_press = 0;
    std::uint32_t press_count = 0;
  };

  const GpuMesh* mesh = nullptr;
  const GpuMaps* maps = nullptr;
  Look look;
  Shading shading = Shading::plain;
  Coverage coverage = Coverage::opaque;
  bool casts_shadow = true;
  FaceRange faces{};
  /// Only a hand has it.
  const Buffer* paint = nullptr;
};

/// What the shading of everything needs to know of a hand.
struct HandShade {
  static constexpr std::size_t capsule_count = 18;
  static constexpr std::size_t most_presses = 8;

  /// Where a pad lies flat on something.
  struct Press {
    Vec3 point;
    /// Into that thing.
    Vec3 normal;
    double radius;
    /// From 0 to 1.
    double pallor;
  };

  std::array<std::array<Sphere, 2>, capsule_count> capsules{};
  std::vector<Press> presses;
};

/// One frame's drawing.
struct DrawList {
  /// One for each view of the pass.
  std::vector<Eye> eyes;
  /// Shadows are cast within this ball.
  Sphere shadowed;
  /// Otherwise it is left clear, for the real room to show through.
  bool has_background = true;
  std::vector<Draw> objects;
  /// These are seen from both sides.
  std::vector<Draw> figures;
  std::vector<Draw> hands;
  /// At most two.
  std::vector<HandShade> hand_shades;
  /// These are drawn over everything.
  std::vector<Draw> ghosts;
  std::vector<Draw> markers;
};

}  // namespace prehend
