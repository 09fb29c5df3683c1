// What every drawing shader is given. engine/render/scene_pass.cpp fills these in.

layout(set = 0, binding = 0) uniform Frame {
  mat4 view_projection[2];
  vec4 eye[2];
  mat4 light_projection;
  // Toward the light, and the size of a shadow texel in metres.
  vec4 light;
} frame;

layout(push_constant) uniform Draw {
  mat4 model;
  vec4 color;
  float shininess;
  float glow;
  uint hidden_views;
  uint red_bones;
} draw;
