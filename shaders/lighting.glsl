#include "common.glsl"

layout(set = 0, binding = 1) uniform sampler2DShadow shadow_map;
layout(set = 1, binding = 0) uniform sampler2D surface_texture;

layout(location = 0) in vec3 world_normal;
layout(location = 1) in vec3 to_eye;
layout(location = 2) in vec3 shadow_position;
layout(location = 5) in vec2 uv;

layout(location = 0) out vec4 fragment;

// Each lookup compares four texels; three of them give a soft edge.
float unshadowed() {
  float texel = 0.8 / float(textureSize(shadow_map, 0).x);
  vec3 at = vec3(shadow_position.xy, min(shadow_position.z, 1.0));
  return (textureLod(shadow_map, at + vec3(texel, 0.2 * texel, 0.0), 0.0) +
          textureLod(shadow_map, at + vec3(-0.7 * texel, 0.75 * texel, 0.0), 0.0) +
          textureLod(shadow_map, at + vec3(-0.3 * texel, -0.95 * texel, 0.0), 0.0)) / 3.0;
}

// A key light from above that casts the shadows, a light at the eye, and the sky and ground.
// `scattering` is how far each colour is carried round the edge of the light, as under skin.
vec3 shade(vec3 albedo, float shininess, vec3 scattering) {
  vec3 normal = normalize(gl_FrontFacing ? world_normal : -world_normal);
  vec3 view = normalize(to_eye);
  float facing_light = dot(normal, frame.light.xyz);
  float facing_eye = max(dot(normal, view), 0.0);
  float lit = unshadowed();

  vec3 key = max((facing_light + scattering) / (1.0 + scattering), 0.0) *
             mix(0.35 * scattering, vec3(1.0), lit);
  vec3 ambient = mix(vec3(0.17, 0.14, 0.12), vec3(0.25, 0.27, 0.31), normal.y * 0.5 + 0.5);
  vec3 diffuse = vec3(0.86, 0.82, 0.76) * key + ambient + 0.36 * facing_eye * facing_eye;

  float power = exp2(3.0 + 5.0 * shininess);
  float highlight = pow(max(dot(normal, normalize(view + frame.light.xyz)), 0.0), power);
  float grazing = 1.0 - facing_eye;
  float gloss = highlight * lit * step(0.0, facing_light) * (0.02 + 0.5 * shininess * shininess) +
                grazing * grazing * grazing * grazing * (0.03 + 0.1 * shininess);

  vec3 light = albedo * diffuse + gloss;
  // Highlights roll off where they would clip.
  light *= 1.08 * inversesqrt(1.0 + 0.6 * light * light);
  return mix(light, albedo, draw.glow);
}
