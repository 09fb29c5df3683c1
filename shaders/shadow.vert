#version 450

#include "common.glsl"

layout(location = 0) in vec4 position;

void main() { gl_Position = frame.light_projection * (draw.model * vec4(position.xyz, 1.0)); }
