#pragma once

#include <array>
#include <cstdint>
#include <glm/ext/matrix_float3x2.hpp>
#include <glm/ext/vector_float2.hpp>
#include <glm/ext/vector_float3.hpp>
#include <memory>
#include <optional>
#include <vector>

// How a surface looks, in the terms of glTF's metallic-roughness model.

namespace prehend {

/// Rows from the top, four bytes a pixel: red, green, blue and alpha. Colours are in sRGB.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> pixels;
};

enum class Wrap { repeat, clamp, mirror };

struct TextureMap {
  /// Null where there is no such map.
  std::shared_ptr<const Image> image;
  /// UVs are scaled, turned and then shifted.
  glm::vec2 scale{1.0F};
  float rotation = 0.0F;
  glm::vec2 offset{0.0F};
  std::array<Wrap, 2> wrap{};

  [[nodiscard]] glm::mat3x2 uv_matrix() const;
};

/// `gloss` has roughness in green, and metalness in blue.
enum class MapKind { color, gloss, normal, occlusion, emission };
inline constexpr std::array all_map_kinds{MapKind::color, MapKind::gloss, MapKind::normal,
                                          MapKind::occlusion, MapKind::emission};

struct Maps {
  std::array<TextureMap, all_map_kinds.size()> maps{};
  float normal_scale = 1.0F;
  float occlusion_strength = 1.0F;

  TextureMap& operator[](MapKind kind) { return maps[static_cast<std::size_t>(kind)]; }
  const TextureMap& operator[](MapKind kind) const { return maps[static_cast<std::size_t>(kind)]; }
};

/// Null if the image is.
std::shared_ptr<const Maps> color_map(std::shared_ptr<const Image> image);

/// What alpha does: nothing, cut holes where it is under the cutoff, or let light through.
enum class Coverage { opaque, masked, blended };

struct Gloss {
  float metallic = 0.0F;
  float roughness = 0.6F;

  bool operator==(const Gloss&) const = default;
};

/// Colours are linear light. Each number multiplies its map.
struct Finish {
  glm::vec3 color{1.0F};
  std::shared_ptr<const Maps> maps;
  /// None where the object's material is to say.
  std::optional<Gloss> gloss;
  Coverage coverage = Coverage::opaque;
  float alpha = 1.0F;
  float cutoff = 0.5F;
  /// The share of the light that passes through, as through glass.
  float transmission = 0.0F;
  glm::vec3 emission{0.0F};
  /// Its colours are shown as they are.
  bool is_lit_already = false;

  [[nodiscard]] const Image* color_image() const {
    return maps ? (*maps)[MapKind::color].image.get() : nullptr;
  }
  bool operator==(const Finish&) const = default;
};

}  // namespace prehend
