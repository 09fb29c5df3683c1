#version 450

#include "lighting.glsl"

void main() {
  // A texture's alpha says how much of the object's colour it takes.
  vec4 texel = texture(surface_texture, uv);
  vec3 albedo = texel.rgb * mix(vec3(1.0), draw.color.rgb, texel.a);
  fragment = vec4(shade(albedo, draw.shininess, vec3(0.0)), 1.0);
}
