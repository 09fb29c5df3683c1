#extension GL_EXT_multiview : require

#include "common.glsl"

// In a view that the draw is left out of, every triangle collapses to a point.
vec4 project(vec3 world) {
  bool is_hidden = (draw.hidden_views >> gl_ViewIndex & 1u) != 0u;
  return is_hidden ? vec4(0.0, 0.0, 0.5, 1.0) : frame.view_projection[gl_ViewIndex] * vec4(world, 1.0);
}
