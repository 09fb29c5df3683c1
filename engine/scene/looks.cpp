#include "scene/looks.hpp"

#include <glm/gtc/color_space.hpp>

#include "scene/patterns.hpp"
#include "scene/shapes.hpp"

namespace prehend {
namespace {

struct MaterialLook {
  /// sRGB.
  Vec3 color;
  float shininess;
};

/// In the order of `Material`.
constexpr std::array<MaterialLook, 8> material_looks{{{{0.8, 0.62, 0.52}, 0.25F},
                                                      {{0.62, 0.5, 0.38}, 0.2F},
                                                      {{0.68, 0.7, 0.74}, 0.75F},
                                                      {{0.25, 0.5, 0.78}, 0.55F},
                                                      {{0.75, 0.25, 0.2}, 0.15F},
                                                      {{0.68, 0.85, 0.85}, 0.95F},
                                                      {{0.9, 0.9, 0.87}, 0.85F},
                                                      {{0.52, 0.52, 0.54}, 0.05F}}};

Vec3 srgb_of(const SceneObject& object) {
  return object.color.value_or(material_looks[static_cast<std::size_t>(object.material)].color);
}

Finish pattern_finish(const SceneObject& object) {
  if (object.pattern == Pattern::plain) {
    return {color_of(object)};
  }
  Image image = pattern_image(object.pattern);
  const Vec3 color = srgb_of(object);
  for (std::size_t i = 0; i < image.pixels.size(); i += 4) {
    for (int channel = 0; channel < 3; ++channel) {
      std::uint8_t& value = image.pixels[i + channel];
      value = static_cast<std::uint8_t>(value *
                                        glm::mix(1.0, color[channel], image.pixels[i + 3] / 255.0));
    }
    image.pixels[i + 3] = 255;
  }
  return {glm::vec3{1.0F}, std::make_shared<const Image>(std::move(image))};
}

}  // namespace

glm::vec3 color_of(const SceneObject& object) {
  return glm::convertSRGBToLinear(srgb_of(object));
}

float shininess_of(Material material) {
  return material_looks[static_cast<std::size_t>(material)].shininess;
}

std::vector<ModelPart> parts_of(const SceneObject& object) {
  const auto* model = std::get_if<std::shared_ptr<const Model>>(&object.shape);
  if (model == nullptr) {
    return {{mesh_of(object.shape), pattern_finish(object)}};
  }
  std::vector<ModelPart> parts = (*model)->parts;
  for (ModelPart& part : parts) {
    part.finish.color = object.color ? color_of(object) : part.finish.color;
  }
  return parts;
}

Patient patient_of(const Rig& rig, const SkinnedMesh& skin) {
  return {std::make_shared<LiveSkin>(LiveSkin{skin}),
          inside_finish(skin.finishes.front(), rig.bones.size() > 1)};
}

Finish inside_finish(const Finish& outside, bool is_rigged) {
  return {is_rigged ? glm::vec3{0.42F, 0.035F, 0.03F}
                    : glm::mix(outside.color, glm::vec3{0.75F, 0.65F, 0.5F},
                               outside.texture ? 1.0F : 0.45F)};
}

}  // namespace prehend
