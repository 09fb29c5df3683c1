#include "io/obj_file.hpp"

#include <fmt/core.h>

#include "hand/skin.hpp"
#include "scene/shapes.hpp"

namespace prehend {
namespace {

/// OBJ cannot escape anything, so what would end a name or join two lines is replaced.
std::string obj_name(std::string name) {
  std::replace_if(
      name.begin(), name.end(),
      [](char letter) { return static_cast<unsigned char>(letter) < 0x20 || letter == '\\'; }, '_');
  return name;
}

}  // namespace

std::string obj_text(std::span<const NamedMesh> meshes) {
  std::string text;
  const auto out = std::back_inserter(text);
  std::size_t first = 1;
  for (const auto& [name, mesh] : meshes) {
    fmt::format_to(out, "o {}\n", obj_name(name));
    for (const Vec3& position : mesh.positions) {
      fmt::format_to(out, "v {:.10g} {:.10g} {:.10g}\n", position.x, position.y, position.z);
    }
    for (const Face& face : mesh.faces) {
      fmt::format_to(out, "f {} {} {}\n", first + face[0], first + face[1], first + face[2]);
    }
    first += mesh.positions.size();
  }
  return text;
}

std::vector<NamedMesh> drawn_meshes(const Scene& scene, const FrameState& state) {
  std::vector<NamedMesh> meshes;
  for (std::size_t object = 0; object < scene.objects.size(); ++object) {
    Mesh mesh = weld(mesh_of(scene.objects[object].shape));
    for (Vec3& position : mesh.positions) {
      position = state.objects[object] * position;
    }
    meshes.push_back({scene.objects[object].name, std::move(mesh)});
  }
  for (const Side side : both_sides) {
    if (const std::optional<FrameState::Hand>& hand = state.hands[side]) {
      const HandSkin bind = make_skin(hand->anatomy);
      const BoneMotors motors = bone_motors(bind, forward_kinematics(hand->anatomy, hand->pose));
      meshes.push_back(
          {fmt::format("hand_{}", name_of(side)), skin(bind.mesh, bind.weights, motors)});
    }
  }
  return meshes;
}

}  // namespace prehend
