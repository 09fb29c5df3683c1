#version 450

#include "lighting.glsl"

layout(location = 3) in vec3 color;
// The members of SkinPaint after its colour; distances are in millimetres.
layout(location = 4) in vec4 marks;

// A line that fades, and does not flicker, once it is thinner than a pixel.
float line(float distance, float width, float pixel) {
  float drawn = max(width, pixel);
  return width / drawn * exp(-distance * distance / (drawn * drawn));
}

void main() {
  float crease = marks.z;
  float pixel = fwidth(crease);
  float fold = max(marks.w, 0.0) * (0.55 * line(crease, 0.45, pixel) + 0.22 * line(crease, 1.8, pixel));
  float wrinkles = max(-marks.w, 0.0) * 0.36 *
                   (line(crease, 0.4, pixel) + 0.8 * line(abs(crease) - 1.9, 0.35, pixel) +
                    0.6 * line(abs(crease) - 3.7, 0.3, pixel));
  vec3 albedo = color * texture(surface_texture, uv).rgb * mix(vec3(1.0), vec3(0.6, 0.38, 0.33), fold + wrinkles);

  float edge = max(fwidth(marks.x), 0.15);
  float nail = 1.0 - smoothstep(-edge, edge, marks.x);
  vec3 nail_color = mix(vec3(0.72, 0.5, 0.44), vec3(0.64, 0.34, 0.3), smoothstep(0.14, 0.26, marks.y));
  nail_color = mix(nail_color, vec3(0.8, 0.68, 0.57), smoothstep(0.82, 0.9, marks.y));
  albedo = mix(albedo, nail_color, nail) * mix(vec3(1.0), vec3(0.66, 0.5, 0.45), line(marks.x, 0.35, edge));

  vec3 light = shade(albedo * draw.color.rgb, mix(0.24, 0.62, nail), vec3(0.42, 0.2, 0.14));
  fragment = vec4(light, draw.color.a);
}
