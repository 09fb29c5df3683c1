#version 450

// Skinning by motor logarithms: M = M0 * exp(sum of w_i * log(M0^-1 M_i)). The logarithms belong to
// pairs of bones, not to vertices, so the CPU takes each once a frame. engine/rig/skinning.cpp is
// the reference.

layout(local_size_x = 64) in;

struct BindVertex {
  vec3 position;
  uint bone;
  vec3 normal;
  // Three places in the palette, ten bits each.
  uint logarithms;
  vec4 weights;
};

// A motor's real and ideal parts, or a logarithm's turn and slide.
struct PaletteEntry {
  vec4 first;
  vec4 second;
};

struct Vertex {
  vec4 position;
  vec4 normal;
};

layout(std430, binding = 0) readonly buffer Bind { BindVertex bind_vertices[]; };
layout(std430, binding = 1) readonly buffer Palette { PaletteEntry palette[]; };
layout(std430, binding = 2) writeonly buffer Posed { Vertex posed[]; };

vec3 rotate(vec4 rotor, vec3 v) {
  return v + 2.0 * cross(rotor.xyz, cross(rotor.xyz, v) + rotor.w * v);
}

vec3 translation(vec4 real, vec4 ideal) {
  return 2.0 * (real.w * ideal.xyz - ideal.w * real.xyz + cross(real.xyz, ideal.xyz));
}

void main() {
  uint index = gl_GlobalInvocationID.x;
  if (index >= bind_vertices.length()) {
    return;
  }
  BindVertex vertex = bind_vertices[index];

  vec3 turn = vec3(0.0);
  vec3 slide = vec3(0.0);
  for (int i = 0; i < 3; ++i) {
    PaletteEntry logarithm = palette[bitfieldExtract(vertex.logarithms, 10 * i, 10)];
    turn += vertex.weights[i] * logarithm.first.xyz;
    slide += vertex.weights[i] * logarithm.second.xyz;
  }

  // Series in the squared half-angle x, which is under (pi/2)^2. A GPU's own sine is too coarse.
  float x = dot(turn, turn);
  float sinc = 1.0 + x * (-1.0 / 6.0 + x * (1.0 / 120.0 + x * (-1.0 / 5040.0 + x / 362880.0)));
  float pitch = -1.0 / 3.0 + x * (1.0 / 30.0 + x * (-1.0 / 840.0 + x * (1.0 / 45360.0 - x / 3991680.0)));
  float along = dot(turn, slide);
  vec4 real = vec4(sinc * turn, sinc + x * pitch);
  vec4 ideal = vec4(sinc * slide + along * pitch * turn, -along * sinc);

  PaletteEntry bone = palette[vertex.bone];
  vec3 blended = rotate(real, vertex.position) + translation(real, ideal);
  posed[index].position = vec4(rotate(bone.first, blended) + translation(bone.first, bone.second), 0.0);
  posed[index].normal = vec4(rotate(bone.first, rotate(real, vertex.normal)), 0.0);
}
