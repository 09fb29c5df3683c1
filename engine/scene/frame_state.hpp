#pragma once

#include <map>

#include "avatar/build.hpp"
#include "hand/kinematics.hpp"
#include "prehend/simulation.hpp"
#include "rig/skinning.hpp"

namespace prehend {

/// All that is needed to draw one moment, as plain data.
struct FrameState {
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
  };
  /// A skin that is drawn in place of an object's shape.
  struct Figure {
    std::shared_ptr<const LiveSkin> skin;
    std::vector<PosedBone> bones;
    /// Each with its offset in the object's frame.
    std::vector<std::pair<SkinningMethod, Vec3>> copies;
  };
  struct Body {
    std::shared_ptr<const AvatarModel> model;
    double scale;
    BodyPose pose;

    /// In the world's frame.
    [[nodiscard]] Figure figure() const;
  };
  struct Force {
    Vec3 point;
    /// Newtons, along the contact's normal.
    Vec3 force;
  };

  std::vector<Pose> objects;
  /// By their objects' numbers.
  std::map<std::size_t, Figure> figures;
  PerSide<std::optional<Hand>> hands;
  std::optional<Body> avatar;
  std::vector<Force> contacts;
};

FrameState capture(const Simulation& simulation);

/// What only `to` has is shown as it is there.
FrameState interpolate(const FrameState& from, FrameState to, double fraction);

std::string_view name_of(Gesture gesture);

}  // namespace prehend
