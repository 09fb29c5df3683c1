#include "rig/rig.hpp"

namespace prehend {

double Animation::duration() const {
  double last = 0.0;
  for (const Channel& channel : channels) {
    last = std::max(last, channel.times.back());
  }
  return last;
}

RigPose rest_pose(const Rig& rig) {
  RigPose pose;
  pose.reserve(rig.nodes.size());
  for (const RigNode& node : rig.nodes) {
    pose.push_back(node.rest);
  }
  return pose;
}

std::vector<Transform> node_transforms(const Rig& rig, const RigPose& pose) {
  std::vector<Transform> transforms;
  transforms.reserve(pose.size());
  for (const RigNode& node : rig.nodes) {
    const Transform local = to_transform(pose[transforms.size()]);
    transforms.push_back(node.parent ? transforms[*node.parent] * local : local);
  }
  return transforms;
}

std::vector<PosedBone> posed_bones(const Rig& rig, const RigPose& pose) {
  const std::vector<Transform> nodes = node_transforms(rig, pose);
  std::vector<PosedBone> bones;
  bones.reserve(rig.bones.size());
  for (const SkinBone& bone : rig.bones) {
    bones.push_back({nodes[bone.node] * bone.inverse_bind, inverse(bone.inverse_bind) * Vec3{0.0}});
  }
  return bones;
}

// The bind pose moves too, so that a bone at rest goes on having no motion.
void transform_model(RiggedModel& model, const Similarity& versor) {
  Rig& rig = model.rig;
  for (RigNode& node : rig.nodes) {
    node.parent = node.parent ? *node.parent + 1 : 0;
  }
  rig.nodes.insert(rig.nodes.begin(), {"",
                                       std::nullopt,
                                       {versor.translator.offset, versor.rotor.coefficients,
                                        Vec3{versor.dilator.factor}}});
  for (SkinBone& bone : rig.bones) {
    bone = {bone.node + 1, bone.inverse_bind * Transform{reverse(versor)}};
  }
  for (Animation& animation : rig.animations) {
    for (Channel& channel : animation.channels) {
      ++channel.node;
    }
  }
  for (Vec3& position : model.skin.mesh.positions) {
    position = versor * position;
  }
  for (Vec3& normal : model.skin.mesh.normals) {
    normal = versor.rotor.coefficients * normal;
  }
}

RiggedModel rigid_model(std::span<const ModelPart> parts) {
  RiggedModel model{{{{"root", std::nullopt}}, {SkinBone{}}, {}}, {}};
  for (const ModelPart& part : parts) {
    append(model.skin, part);
  }
  return model;
}

}  // namespace prehend
