#include "scene/shapes.hpp"

#include "mesh/decompose.hpp"
#include "mesh/primitives.hpp"
#include "physics/materials.hpp"
#include "prehend/error.hpp"
#include "scene/overloaded.hpp"
#include "text/words.hpp"

namespace prehend {

Mesh mesh_of(const Shape& shape) {
  return std::visit(
      Overloaded{
          [](const Box& box) { return box_mesh(box.size); },
          [](const Ball& ball) { return ball_mesh(ball.radius); },
          [](const Cylinder& can) { return cylinder_mesh(can.radius, can.height); },
          [](const std::shared_ptr<const Model>& model) { return surface_of(model->parts); }},
      shape);
}

std::optional<Tool> tool_of(const SceneObject& object) {
  const auto* model = std::get_if<std::shared_ptr<const Model>>(&object.shape);
  return model != nullptr ? (*model)->tool : std::nullopt;
}

const CharacterDefinition* character_of(const SceneObject& object) {
  const auto* model = std::get_if<std::shared_ptr<const Model>>(&object.shape);
  return model != nullptr ? (*model)->character.get() : nullptr;
}

std::size_t object_named(const Scene& scene, const std::string& name) {
  std::vector<std::string_view> names(scene.objects.size());
  std::transform(scene.objects.begin(), scene.objects.end(), names.begin(),
                 [](auto& each) { return std::string_view{each.name}; });
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    throw InputError{"the scene has no object '" + name + "'" + suggestion(name, names)};
  }
  return static_cast<std::size_t>(found - names.begin());
}

std::string unused_name(const Scene& scene, const std::string& name) {
  std::string candidate = name;
  for (int number = 2; std::any_of(scene.objects.begin(), scene.objects.end(),
                                   [&](const SceneObject& each) { return each.name == candidate; });
       ++number) {
    candidate = name + "_" + std::to_string(number);
  }
  return candidate;
}

Bounds unturned_bounds(const SceneObject& object) {
  return bounds_of(mesh_of(object.shape).positions).moved(Mat3{1.0}, object.pose.position);
}

BodyMaker::Solid BodyMaker::solid_of(const Model& model) {
  const auto shape_of = [](std::span<const ConvexHull> hulls) {
    std::vector<Convex> pieces;
    std::transform(hulls.begin(), hulls.end(), std::back_inserter(pieces), Convex::hull);
    return std::make_shared<CollisionShape>(std::move(pieces));
  };
  if (!model.pieces.empty()) {
    return {shape_of(model.pieces), model.mass};
  }
  // A program has set free what its file had fixed.
  const Mesh surface = surface_of(model.parts);
  const std::vector<ConvexHull> hulls = decompose(surface).pieces;
  return {shape_of(hulls), mass_properties(surface, hulls)};
}

BodyDefinition BodyMaker::make(const SceneObject& object) {
  BodyDefinition body;
  const auto primitive = [&](const Convex& piece, const MassProperties& solid) {
    body.shape = std::make_shared<CollisionShape>(std::vector{piece});
    body.solid = solid;
  };
  std::visit(
      Overloaded{
          [&](const Box& box) { primitive(Convex::box(box.size), box_mass_properties(box.size)); },
          [&](const Ball& ball) {
            const Sphere sphere{Vec3{0.0}, ball.radius};
            primitive(Convex::capsule(sphere, sphere), ball_mass_properties(ball.radius));
          },
          [&](const Cylinder& can) {
            primitive(Convex::cylinder(can.radius, can.height),
                      cylinder_mass_properties(can.radius, can.height));
          },
          [&](const std::shared_ptr<const Model>& model) {
            const bool by_triangles = object.motion == Motion::fixed && !model->is_made_of_pieces;
            Solid& shared = solids_[{model, by_triangles}];
            if (!shared.shape) {
              shared = by_triangles
                           ? Solid{std::make_shared<CollisionShape>(surface_of(model->parts)),
                                   model->mass}
                           : solid_of(*model);
            }
            body.shape = shared.shape;
            body.solid = shared.mass;
          }},
      object.shape);
  if (object.motion == Motion::simulated) {
    body.mass = object.mass.value_or(body.solid.volume * facts_of(object.material).density);
  }
  body.can_be_cut =
      (body.mass || character_of(object) != nullptr) && !tool_of(object) && !object.joint;
  body.material = object.material;
  body.friction = object.friction;
  body.pose = {object.pose.position, glm::normalize(object.pose.rotation)};
  return body;
}

}  // namespace prehend
