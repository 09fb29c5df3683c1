#include "export/skeleton_track.hpp"

namespace prehend {

void SkeletonTrack::add(std::size_t step, std::span<const Pose> poses, double scale) {
  for (std::size_t joint = 0; joint < joints_.size(); ++joint) {
    if (const std::optional<std::size_t>& parent = joints_[joint].parent) {
      const Pose local = inverse(poses[*parent]) * poses[joint];
      keys_[joint].add(step, {local.position / scale, local.rotation});
    } else {
      keys_[joint].add(step, poses[joint]);
      keys_[joint].show(step, scale);
    }
  }
}

void SkeletonTrack::write(GltfWriter& writer, std::size_t steps, const std::string& name,
                          const SkinnedMesh& skin, std::span<const Pose> bind) const {
  std::vector<std::size_t> nodes;
  std::vector<glm::mat4> inverse_binds;
  for (std::size_t joint = 0; joint < joints_.size(); ++joint) {
    const auto& [joint_name, parent] = joints_[joint];
    nodes.push_back(writer.add_node(
        joint_name, parent ? std::optional{nodes.at(*parent)} : std::nullopt, keys_[joint].rest()));
    keys_[joint].write(writer, nodes.back(), steps, !parent);
    inverse_binds.emplace_back(to_matrix(to_motor(inverse(bind[joint]))));
  }
  const nlohmann::json skinned{{"mesh", writer.add_mesh(name, skin, {.is_skinned = true})},
                               {"skin", writer.add_skin(nodes, inverse_binds)}};
  writer.node(writer.add_node(name, std::nullopt)).update(skinned);
}

}  // namespace prehend
