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
    : scene_{scene.gravity, scene.hand, {}}, world_{scene.gravity} {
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
  Hand& hand = hands_[side];
  hand.follower.set_input(input);
  hand.is_tracked = true;
  hand.time_lost = 0.0;
  if (!world_.hand(side)) {
    world_.show_hand(make_anatomy(side, scene_.hand.value_or(HandSize{})), hand.follower.start());
  }
}

double Stage::opacity(Side side) const {
  return std::clamp(1.0 - (hands_[side].time_lost - holding_time) / fading_time, 0.0, 1.0);
}

void Stage::step_hand(Side side) {
  Hand& hand = hands_[side];
  hand.time_lost += hand.is_tracked ? 0.0 : frame_time;
  if (opacity(side) > 0.0) {
    world_.move_hand(side, hand.follower.step());
  } else {
    world_.hide_hand(side);
  }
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
