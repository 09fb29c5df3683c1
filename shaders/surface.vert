#version 450
#include "views.glsl"

// The fourth components hold the texture coordinates.
layout(location = 0) in vec4 position;
layout(location = 1) in vec4 normal;

layout(location = 0) out vec3 world_normal;
layout(location = 1) out vec3 to_eye;
layout(location = 2) out vec3 shadow_position;

#ifdef HAND
// The fourth component is the bone's number.
layout(location = 2) in vec4 paint_color;
layout(location = 3) in vec4 paint_marks;
layout(location = 3) out vec3 color;
layout(location = 4) out vec4 marks;
#endif
layout(location = 5) out vec2 uv;

void main() {
  vec3 world = (draw.model * vec4(position.xyz, 1.0)).xyz;
  // Shapes are only ever stretched along their normals or at right angles to them.
  world_normal = normalize(mat3(draw.model) * normal.xyz);
  to_eye = frame.eye[gl_ViewIndex].xyz - world;
  // Looking the shadow up from just off the surface keeps a surface from shading itself.
  vec4 lit = frame.light_projection * vec4(world + world_normal * (1.8 * frame.light.w), 1.0);
  shadow_position = vec3(lit.xy * 0.5 + 0.5, lit.z);
#ifdef HAND
  bool touches = (draw.red_bones >> uint(paint_color.w) & 1u) != 0u;
  color = touches ? vec3(0.85, 0.04, 0.03) : paint_color.rgb;
  marks = paint_marks;
#endif
  uv = vec2(position.w, normal.w);
  gl_Position = project(world);
}
