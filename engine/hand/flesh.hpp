#pragma once

#include <vector>

#include "hand/kinematics.hpp"

namespace prehend {

/// The hull of two balls. Most lie on one bone; those that stand for muscle span two.
struct FleshCapsule {
  struct End {
    Bone bone = wrist_bone;
    /// In the bone's frame.
    Vec3 centre{0.0};
    double radius = 0.0;
  };
  std::array<End, 2> ends;
};

/// The hand's collision shapes. The skin is drawn over these same capsules.
std::vector<FleshCapsule> make_flesh(const Anatomy& anatomy);

/// A digit's radius at the root of one of its phalanges.
double phalanx_radius(const Anatomy& anatomy, Bone phalanx);

/// How far a phalanx's flesh is centred toward the palm from its bone, as a fraction of its radius.
inline constexpr double pad_offset = 0.1;

}  // namespace prehend
