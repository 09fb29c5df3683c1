#pragma once

#include "hand/skin_paint.hpp"

namespace prehend {

/// A hand's surface in its bind pose, with the wrist at the origin.
struct HandSkin {
  Mesh mesh;
  std::vector<VertexWeights> weights;
  std::vector<SkinPaint> paint;
  std::array<Pose, bone_count> bind{};
};

/// The built-in skin, stretched over the anatomy's bones. Every size has the same triangles.
HandSkin make_skin(const Anatomy& anatomy);

using BoneMotors = std::array<Motor, bone_count>;

/// The motors that take the skin's bones from their bind pose to the skeleton.
BoneMotors bone_motors(const HandSkin& skin, const Skeleton& skeleton);

}  // namespace prehend
