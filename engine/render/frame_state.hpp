#pragma once

#include "avatar/posed_avatar.hpp"
#include "hand/kinematics.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

/// All that is needed to draw one moment, as plain data.
struct FrameState {
  /// All that one bone presses with, in its own frame.
  struct Press {
    Bone bone = wrist_bone;
    Vec3 point{0.0};
    /// Into what it presses.
    Vec3 normal{0.0};
    /// Newtons.
    double force = 0.0;
  };
  struct Hand {
    Anatomy anatomy;
    HandPose pose;
    double opacity = 1.0;
    /// Where the user's hand really is, and how plainly its ghost is shown there.
    HandPose tracked;
    double ghost_opacity = 0.0;
    /// A bit for each bone that presses on a body.
    std::uint32_t touching = 0;
    SkinningMethod method = SkinningMethod::cga;
    /// The hardest first.
    std::vector<Press> presses;
  };
  struct Object {
    ObjectId id = 0;
    Pose pose;
    /// If it has one, it is drawn in place of the shape.
    std::shared_ptr<const PosedSkin> skin;
  };
  struct Force {
    Vec3 point;
    /// Newtons, along the contact's normal.
    Vec3 force;
  };

  /// In the order of the scene's.
  std::vector<Object> objects;
  PerSide<std::optional<Hand>> hands;
  std::optional<PosedAvatar> avatar;
  std::vector<Force> contacts;
};

/// A heap has thousands of contacts, so they are left out unless they are to be shown.
FrameState capture(const Simulation& simulation, bool with_contacts = false);

/// What only `to` has is shown as it is there.
FrameState interpolate(const FrameState& from, FrameState to, double fraction);

}  // namespace prehend
