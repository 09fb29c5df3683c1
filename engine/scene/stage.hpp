#pragma once

#include "physics/world.hpp"
#include "scene/grasp_state.hpp"
#include "scene/input_follower.hpp"
#include "scene/shapes.hpp"

namespace prehend {

/// What a `Simulation` is made of. Bodies are numbered as the scene's objects are.
class Stage {
 public:
  Stage(Scene scene, const SimulationSettings& settings);

  void set_hand(Side side, const HandInput& input);
  void lose_hand(Side side) { hands_[side].follower.lose(); }
  void carry_user(const Pose& motion);
  void step();
  std::size_t add_object(SceneObject object);
  void set_settings(const SimulationSettings& settings);

  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const World& world() const { return world_; }
  [[nodiscard]] const GraspState& grasp(Side side) const { return hands_[side].grasp; }
  [[nodiscard]] std::span<const GraspEvent> grasp_events() const { return grasp_events_; }
  [[nodiscard]] const PoseRecogniser& poses() const { return poses_; }
  /// As it is, or last was, or would first be shown.
  [[nodiscard]] const Anatomy& anatomy(Side side) const { return hands_[side].follower.anatomy(); }
  /// From 1 down to 0 as a lost hand fades.
  [[nodiscard]] double opacity(Side side) const;

 private:
  struct Hand {
    GraspState grasp;
    InputFollower follower;
    double time_lost = 0.0;
    double time_stuck = 0.0;
  };

  void step_hand(Side side);

  Scene scene_;
  SimulationSettings settings_;
  PoseRecogniser poses_;
  World world_;
  BodyMaker body_maker_;
  PerSide<Hand> hands_;
  std::vector<GraspEvent> grasp_events_;
};

const Stage& stage_of(const Simulation& simulation);

}  // namespace prehend
