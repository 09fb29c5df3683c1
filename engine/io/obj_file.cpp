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

Mesh mesh_of(const FrameState::Figure& figure) {
  Mesh whole;
  for (const auto& [method, offset] : figure.copies) {
    Mesh copy =
        skin(figure.skin->mesh, figure.skin->weights, prepare_skinning(method, figure.bones));
    for (Vec3& position : copy.positions) {
      position += offset;
    }
    append(whole, copy);
  }
  return whole;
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

std::string full_obj_text(std::span<const NamedMesh> meshes) {
  std::string text;
  const auto out = std::back_inserter(text);
  std::size_t positions = 0;
  std::size_t first = 1;
  for (const auto& [name, mesh] : meshes) {
    fmt::format_to(out, "o {}\n", obj_name(name));
    std::map<std::array<double, 3>, std::size_t> numbers;
    std::vector<std::string> corners;
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
      const Vec3& p = mesh.positions[i];
      const Vec3& n = mesh.normals[i];
      const auto [entry, is_new] = numbers.try_emplace({p.x, p.y, p.z}, positions + 1);
      if (is_new) {
        fmt::format_to(out, "v {:.12g} {:.12g} {:.12g}\n", p.x, p.y, p.z);
        ++positions;
      }
      fmt::format_to(out, "vt {:.7g} {:.7g}\nvn {:.5f} {:.5f} {:.5f}\n", mesh.uvs[i].x,
                     1.0F - mesh.uvs[i].y, n.x, n.y, n.z);
      corners.push_back(fmt::format("{0}/{1}/{1}", entry->second, first + i));
    }
    for (const auto& [a, b, c] : mesh.faces) {
      fmt::format_to(out, "f {} {} {}\n", corners[a], corners[b], corners[c]);
    }
    first += mesh.positions.size();
  }
  return text;
}

std::vector<NamedMesh> drawn_meshes(const Scene& scene, const FrameState& state) {
  std::vector<NamedMesh> meshes;
  for (std::size_t object = 0; object < scene.objects.size(); ++object) {
    const auto figure = state.figures.find(object);
    Mesh mesh = weld(figure != state.figures.end() ? mesh_of(figure->second)
                                                   : mesh_of(scene.objects[object].shape));
    for (Vec3& position : mesh.positions) {
      position = state.objects[object] * position;
    }
    meshes.push_back({scene.objects[object].name, std::move(mesh)});
  }
  for (const Side side : both_sides) {
    if (const std::optional<FrameState::Hand>& hand = state.hands[side]) {
      const HandSkin bind = make_skin(hand->anatomy);
      meshes.push_back({fmt::format("hand_{}", name_of(side)),
                        skin(bind.mesh, bind.weights,
                             hand_job(bind, forward_kinematics(hand->anatomy, hand->pose)))});
    }
  }
  if (state.avatar) {
    meshes.push_back({"avatar", weld(mesh_of(state.avatar->figure()))});
  }
  return meshes;
}

}  // namespace prehend
