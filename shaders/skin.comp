#version 450

layout(local_size_x = 64) in;

layout(constant_id = 0) const uint chosen_kernel = 0u;
layout(constant_id = 1) const bool has_stretches = false;

layout(push_constant) uniform Sizes {
  uint vertex_count;
  uint first_pair;
};

// PackedVertex of engine/rig/palette.hpp.
struct BindVertex {
  vec3 position;
  uint first_bones;
  vec3 normal;
  uint last_bones;
  uvec2 weights;
  uvec2 pairs;
};

struct Vertex {
  vec3 position;
  float u;
  vec3 normal;
  float v;
};

layout(std430, binding = 0) readonly buffer Bind { BindVertex bind_vertices[]; };
layout(std430, binding = 1) readonly buffer Palette { vec4 palette[]; };
layout(std430, binding = 2) writeonly buffer Output { Vertex posed[]; };

#define real float
#define spread(value) (value)

struct Row {
  vec3 v;
  float w;
};

Row row(uint entry, uint number) {
  vec4 loaded = palette[3u * entry + number];
  return Row(loaded.xyz, loaded.w);
}

#include "skin_kernels.glsl"

uint[4] halves(uint first, uint last, uint offset) {
  return uint[4]((first & 0xFFFFu) + offset, (first >> 16) + offset, (last & 0xFFFFu) + offset,
                 (last >> 16) + offset);
}

void main() {
  // One row of groups is too short for over four million vertices.
  uint index = gl_GlobalInvocationID.y * gl_NumWorkGroups.x * gl_WorkGroupSize.x +
               gl_GlobalInvocationID.x;
  if (index >= vertex_count) {
    return;
  }
  BindVertex vertex = bind_vertices[index];
  vec4 weights = vec4(unpackUnorm2x16(vertex.weights.x), unpackUnorm2x16(vertex.weights.y));
  Influences by = Influences(halves(vertex.first_bones, vertex.last_bones, 0u),
                             halves(vertex.pairs.x, vertex.pairs.y, first_pair),
                             float[4](weights.x, weights.y, weights.z, weights.w));
  Posed result = skin_vertex(chosen_kernel, has_stretches, by, Posed(vertex.position, vertex.normal));
  posed[index].position = result.position;
  posed[index].normal = result.normal;
}
