#include "export/glb_file.hpp"

#include "export/gltf_writer.hpp"

namespace prehend {
namespace {

/// Into a writer that has no nodes yet.
void add_rig(GltfWriter& writer, const Rig& rig) {
  // glTF wants a skin's joints to have one root.
  const bool has_one_root = std::count_if(rig.nodes.begin(), rig.nodes.end(),
                                          [](auto& node) { return !node.parent; }) == 1;
  const std::optional<std::size_t> root =
      has_one_root ? std::nullopt : std::optional{writer.add_node("rig", std::nullopt)};
  const std::size_t first = root ? 1 : 0;
  for (const RigNode& node : rig.nodes) {
    writer.add_node(node.name, node.parent ? first + *node.parent : root, node.rest);
  }
  std::vector<std::size_t> joints;
  std::vector<glm::mat4> matrices;
  for (const SkinBone& bone : rig.bones) {
    joints.push_back(first + bone.node);
    // A node can be a joint only once, and two meshes may have been bound to it differently.
    if (std::count(joints.begin(), joints.end(), joints.back()) > 1) {
      joints.back() = writer.add_node(rig.nodes[bone.node].name + "_again", joints.back());
    }
    matrices.emplace_back(to_matrix(bone.inverse_bind));
  }
  writer.add_skin(joints, matrices);
  for (const Animation& animation : rig.animations) {
    writer.begin_animation(animation.name);
    for (Channel channel : animation.channels) {
      channel.node += first;
      writer.add_channel(channel);
    }
  }
}

}  // namespace

std::string glb_bytes(const Rig& rig, std::span<const NamedSkin> pieces) {
  GltfWriter writer;
  GltfWriter::MeshOptions options{rig.bones.size() > 1 || !rig.animations.empty()};
  if (options.is_skinned) {
    add_rig(writer, rig);
  } else {
    options.placement = posed_bones(rig, rest_pose(rig)).front().motion;
  }
  for (const auto& [name, skin] : pieces) {
    const std::size_t mesh = writer.add_mesh(name, skin, options);
    nlohmann::json& node = writer.node(writer.add_node(name, std::nullopt));
    node["mesh"] = mesh;
    if (options.is_skinned) {
      node["skin"] = 0;
    }
  }
  return writer.finish();
}

}  // namespace prehend
