#version 450

#include "views.glsl"

layout(location = 0) in vec4 position;

void main() {
  vec4 world = draw.model * vec4(position.xyz, 1.0);
#ifdef FROM_LIGHT
  gl_Position = frame.light_projection * world;
#else
  gl_Position = project(world.xyz);
#endif
}
