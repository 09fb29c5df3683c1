#pragma once

#include "hand/kinematics.hpp"
#include "refine/waypoints.hpp"

namespace prehend {

struct FollowedObject {
  ObjectId id = 0;
  /// Its centre of mass, in its frame.
  Vec3 centre{0.0};
  /// About that centre, along its axes.
  Bounds box;
  /// One for each step.
  std::vector<std::optional<Waypoint>> waypoints;
  /// The step at which its path ends.
  std::size_t last_step = 0;
};

/// A recorded hand at one step.
struct CapturedHand {
  /// While it is lost, as it last was.
  HandPose pose;
  Anatomy anatomy;
  /// The middle of its fingertips, about which it is turned.
  Vec3 pivot{0.0};
  bool is_shown = false;
  /// These rise smoothly from 0 to 1: before it comes near a followed object, and before it moves
  /// one.
  double nearness = 0.0;
  double carrying = 0.0;
};

/// What was recorded, set out by the steps of a replay.
struct Capture {
  /// Throws `InputError` if there is nothing to follow.
  Capture(const Scene& scene, std::span<const InputFrame> recorded,
          std::span<const ObjectPath> paths, const SimulationSettings& settings);

  [[nodiscard]] std::size_t steps() const { return hands.right.size(); }
  /// The nearest.
  [[nodiscard]] std::size_t step_at(double time) const;
  [[nodiscard]] double time_at(std::size_t step) const;

  std::span<const InputFrame> frames;
  PerSide<std::vector<CapturedHand>> hands;
  std::vector<FollowedObject> objects;
  /// The steps at which a hand begins to move something, in order.
  std::vector<std::size_t> onsets;
};

}  // namespace prehend
