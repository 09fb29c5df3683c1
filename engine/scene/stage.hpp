#pragma once

#include "avatar/avatar.hpp"
#include "physics/world.hpp"
#include "scene/character.hpp"
#include "scene/grasp_state.hpp"
#include "scene/input_follower.hpp"
#include "scene/scorekeeper.hpp"
#include "scene/shapes.hpp"
#include "scene/theatre.hpp"

namespace prehend {

/// What a `Simulation` is made of. Bodies are numbered as the scene's objects are.
class Stage {
 public:
  Stage(Scene scene, const SimulationSettings& settings);

  void set_hand(Side side, const HandInput& input);
  void lose_hand(Side side) { hands_[side].follower.lose(); }
  void set_head(const Pose& head);
  /// Null for none.
  void set_avatar(std::shared_ptr<const AvatarModel> model);
  void carry_user(const Pose& motion);
  void step();
  std::size_t add_object(SceneObject object);
  void set_settings(const SimulationSettings& settings);

  // What the theatre does to the bodies.
  std::size_t add_offcut(SceneObject object);
  void replace_body(std::size_t object, BodyDefinition body) {
    world_.replace_body(object, std::move(body));
  }
  void set_cutting(std::size_t tool, bool is_cutting) { world_.set_cutting(tool, is_cutting); }
  /// An offcut keeps its number, but is nowhere.
  void take_away(std::size_t object);

  [[nodiscard]] Theatre& theatre() { return theatre_; }
  [[nodiscard]] const Theatre& theatre() const { return theatre_; }
  [[nodiscard]] const std::vector<std::size_t>& tools() const { return tools_; }
  [[nodiscard]] bool is_gone(std::size_t object) const {
    return offcuts_.contains(object) && offcuts_.at(object);
  }
  [[nodiscard]] const SimulationSettings& settings() const { return settings_; }
  /// A scene that starts as this one now stands, with the same numbers.
  [[nodiscard]] Scene present_scene() const;
  /// Without the offcuts.
  [[nodiscard]] Scene first_scene() const;
  [[nodiscard]] const Scene& scene() const { return scene_; }
  /// By their objects' numbers.
  [[nodiscard]] std::map<std::size_t, Character>& characters() { return characters_; }
  [[nodiscard]] const std::map<std::size_t, Character>& characters() const { return characters_; }
  [[nodiscard]] const std::optional<Avatar>& avatar() const { return avatar_; }
  /// One for each of the scene's trials.
  [[nodiscard]] std::span<const Scorekeeper> scorekeepers() const { return scorekeepers_; }
  /// Where the user's hand really is.
  [[nodiscard]] const HandPose& tracked(Side side) const { return hands_[side].follower.pose(); }
  [[nodiscard]] const World& world() const { return world_; }
  [[nodiscard]] const GraspState& grasp(Side side) const { return hands_[side].grasp; }
  [[nodiscard]] std::span<const GraspEvent> grasp_events() const { return grasp_events_; }
  [[nodiscard]] const PoseRecogniser& poses() const { return poses_; }
  /// As it is, or last was, or would first be shown.
  [[nodiscard]] const Anatomy& anatomy(Side side) const { return hands_[side].follower.anatomy(); }
  [[nodiscard]] PerSide<Anatomy> anatomies() const {
    return {anatomy(Side::left), anatomy(Side::right)};
  }
  /// From 1 down to 0 as a lost hand fades.
  [[nodiscard]] double opacity(Side side) const;

 private:
  struct Hand {
    GraspState grasp;
    InputFollower follower;
    double time_lost = 0.0;
    double time_stuck = 0.0;
    bool has_jumped = false;
  };

  [[nodiscard]] Avatar::Wishes wishes(std::optional<Side> appearing = {}) const;
  void place_avatar();
  void show_hand(Side side);
  void follow_input(Side side);
  void free_if_stuck(Side side);
  void join_hands_to_arms();

  Scene scene_;
  SimulationSettings settings_;
  PoseRecogniser poses_;
  World world_;
  BodyMaker body_maker_;
  PerSide<Hand> hands_;
  std::map<std::size_t, Character> characters_;
  std::vector<std::size_t> tools_;
  /// Each with whether it is gone.
  std::map<std::size_t, bool> offcuts_;
  Theatre theatre_;
  std::optional<Pose> head_;
  std::optional<Avatar> avatar_;
  std::vector<Scorekeeper> scorekeepers_;
  bool has_stepped_ = false;
  std::vector<GraspEvent> grasp_events_;
};

Stage& stage_of(Simulation& simulation);
const Stage& stage_of(const Simulation& simulation);

}  // namespace prehend
