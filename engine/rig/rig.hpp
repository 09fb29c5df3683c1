#pragma once

#include <glm/ext/vector_double4.hpp>
#include <optional>
#include <string>

#include "rig/skinned_mesh.hpp"
#include "rig/transform.hpp"

namespace prehend {

struct RigNode {
  std::string name;
  /// It comes earlier in the list.
  std::optional<std::size_t> parent;
  LocalPose rest{};
  /// Its place in `body_joint_names`, if the file says that it is such a joint of a humanoid.
  std::optional<std::size_t> role;
};

/// What a vertex's weight refers to.
struct SkinBone {
  std::size_t node = 0;
  /// From the mesh to the node's frame in the bind pose.
  Transform inverse_bind{};
};

/// The keys of one property of one node, as glTF has them.
struct Channel {
  enum class Property { translation, rotation, scale };
  enum class Curve { linear, step, cubic };

  std::size_t node = 0;
  Property property = Property::rotation;
  Curve curve = Curve::linear;
  /// Seconds, rising; at least one.
  std::vector<double> times;
  /// x, y, z and, for a rotation, w. A cubic key has three: in-tangent, value and out-tangent.
  std::vector<glm::dvec4> values;
};

struct Animation {
  std::string name;
  std::vector<Channel> channels;

  [[nodiscard]] double duration() const;
};

struct Rig {
  std::vector<RigNode> nodes;
  /// In the order of their nodes.
  std::vector<SkinBone> bones;
  std::vector<Animation> animations;
};

struct RiggedModel {
  Rig rig;
  SkinnedMesh skin;
};

/// One for each node.
using RigPose = std::vector<LocalPose>;

RigPose rest_pose(const Rig& rig);
/// From each node's frame to the model's.
std::vector<Transform> node_transforms(const Rig& rig, const RigPose& pose);

/// One bone, ready for skinning.
struct PosedBone {
  /// From the bind pose to the pose.
  Transform motion{};
  /// Its joint, in the bind pose.
  Vec3 pivot{0.0};
};

std::vector<PosedBone> posed_bones(const Rig& rig, const RigPose& pose);

/// Puts the whole model, and its animations, under a new root.
void transform_model(RiggedModel& model, const Similarity& versor);

/// A rig of one bone that never moves.
RiggedModel rigid_model(std::span<const ModelPart> parts);

}  // namespace prehend
