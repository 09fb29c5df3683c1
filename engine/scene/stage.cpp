#include "scene/stage.hpp"

#include "prehend/error.hpp"
#include "scene/checks.hpp"

namespace prehend {
namespace {

/// Seconds for which a lost hand stays as it was, and then fades.
constexpr double holding_time = 0.5;
constexpr double fading_time = 0.25;

}  // namespace

Stage::Stage(Scene scene, const SimulationSettings& settings)
    : scene_{scene.gravity, scene.hand, {}},
      world_{scene.gravity},
      hands_{{GraspState{Side::left}, {Side::left, scene.hand}},
             {GraspState{Side::right}, {Side::right, scene.hand}}} {
  require(check_gravity(scene.gravity), "the scene");
  require(check(scene.hand.value_or(HandSize{})), "the scene's hand");
  set_settings(settings);
  for (SceneObject& object : scene.objects) {
    add_object(std::move(object));
  }
}

std::size_t Stage::add_object(SceneObject object) {
  require(check(object), "object '" + object.name + "'");
  if (scene_.objects.size() >= most_objects) {
    throw InputError{"a scene holds at most " + std::to_string(most_objects) + " objects"};
  }
  world_.add_body(body_maker_.make(object));
  scene_.objects.push_back(std::move(object));
  return scene_.objects.size() - 1;
}

void Stage::set_settings(const SimulationSettings& settings) {
  require(check(settings), "the settings");
  settings_ = settings;
  world_.wake_all();
}

void Stage::set_hand(Side side, const HandInput& input) {
  require(check(input), side == Side::left ? "the left hand" : "the right hand");
  InputFollower& follower = hands_[side].follower;
  follower.set_input(input);
  if (follower.is_tracked() && !world_.hand(side)) {
    follower.start();
    hands_[side].time_lost = 0.0;
    world_.show_hand(follower.anatomy(), follower.pose());
  }
}

void Stage::carry_user(const Pose& motion) {
  require(check(motion, "position", "rotation"), "the user's motion");
  const Pose rigid{motion.position, glm::normalize(motion.rotation)};
  std::vector<std::size_t> held;
  for (const Side side : both_sides) {
    hands_[side].follower.carry(rigid);
    held.insert(held.end(), grasp(side).holding().begin(), grasp(side).holding().end());
  }
  world_.carry_hands(rigid, held);
}

double Stage::opacity(Side side) const {
  return std::clamp(1.0 - (hands_[side].time_lost - holding_time) / fading_time, 0.0, 1.0);
}

void Stage::step_hand(Side side) {
  Hand& hand = hands_[side];
  hand.time_lost = hand.follower.is_tracked() ? 0.0 : hand.time_lost + frame_time;
  if (opacity(side) == 0.0) {
    world_.hide_hand(side);
    return;
  }
  const bool has_jumped = hand.follower.step(!world_.is_touching(side));
  world_.move_hand(hand.follower.anatomy(), hand.follower.pose(), has_jumped,
                   !hand.grasp.holding().empty());
}

void Stage::step() {
  for (const Side side : both_sides) {
    if (world_.hand(side)) {
      step_hand(side);
    }
  }
  world_.step(settings_);
  grasp_events_.clear();
  for (const Side side : both_sides) {
    hands_[side].grasp.update(world_.contacts(), world_.bodies(), settings_.thresholds,
                              grasp_events_);
  }
}

}  // namespace prehend
