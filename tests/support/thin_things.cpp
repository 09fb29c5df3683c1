#include "support/thin_things.hpp"

#include "mesh/primitives.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// A round bow, a blade and two teeth, 2.2 mm thick.
Shape key_shape() {
  Mesh key = cylinder_mesh(0.0125, 0.0022);
  for (const auto& [from, to, width] :
       {std::tuple{0.01, 0.043, 0.002}, {0.022, 0.026, 0.005}, {0.032, 0.037, 0.0045}}) {
    append(key, box_between({from, -0.0011, -0.004}, {to, 0.0011, width}));
  }
  return mesh_object(key, Motion::simulated).shape;
}

}  // namespace

std::vector<SceneObject> thin_things(double heading) {
  static const Shape key = key_shape();
  std::vector<SceneObject> things;
  const auto add = [&](const char* name, const Shape& shape, double thickness, double mass,
                       Material material) {
    SceneObject& added = things.emplace_back(thing(shape, unit_y * (thickness / 2.0), mass));
    added.name = name;
    added.material = material;
    added.pose.rotation = glm::angleAxis(heading, unit_y);
  };
  add("coin", Cylinder{0.012, 0.002}, 0.002, 0.006, Material::metal);
  add("key", key, 0.0022, 0.011, Material::metal);
  add("card", Box{{0.0856, 0.00076, 0.054}}, 0.00076, 0.005, Material::plastic);
  return things;
}

}  // namespace prehend
