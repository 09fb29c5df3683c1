#pragma once

#include <map>

#include "mesh/model.hpp"
#include "physics/body.hpp"
#include "prehend/scene.hpp"

namespace prehend {

/// The drawn triangles of a box, a ball or a cylinder; a model's welded surface.
Mesh mesh_of(const Shape& shape);

/// Throws `InputError`.
std::size_t object_named(const Scene& scene, const std::string& name);

/// `name`, with a number after it if the scene already has it.
std::string unused_name(const Scene& scene, const std::string& name);

std::optional<Tool> tool_of(const SceneObject& object);

/// Null unless its model is rigged.
const CharacterDefinition* character_of(const SceneObject& object);

/// Around the drawn triangles at the object's position, without its rotation.
Bounds unturned_bounds(const SceneObject& object);

/// Turns objects into bodies. Objects of one model share its collision shape.
class BodyMaker {
 public:
  BodyDefinition make(const SceneObject& object);

 private:
  struct Solid {
    std::shared_ptr<const CollisionShape> shape;
    MassProperties mass;
  };

  static Solid solid_of(const Model& model);

  /// By model, and whether it collides by its triangles.
  std::map<std::pair<std::shared_ptr<const Model>, bool>, Solid> solids_;
};

}  // namespace prehend
