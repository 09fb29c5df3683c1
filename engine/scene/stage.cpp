#include "scene/stage.hpp"

#include "hand/hand_model.hpp"
#include "prehend/error.hpp"
#include "scene/checks.hpp"

namespace prehend {
namespace {

/// Seconds for which a lost hand stays as it was, and then fades.
constexpr double holding_time = 0.5;
constexpr double fading_time = 0.25;
/// A hand that has been held this far (m) from the tracked one for this long (s) is stuck. It lets
/// go of everything and reappears at the tracked one, as soon as there is room there.
constexpr double stuck_distance = 0.18;
constexpr double stuck_time = 1.5;

BodyJoint body_joint(const Joint& joint, const Pose& body, const Pose& parent) {
  const double unit = joint.kind == Joint::Kind::slider ? 1.0 : degree;
  const Pose frame{joint.anchor, glm::normalize(Quat{unit_y, glm::normalize(joint.axis)})};
  const auto [lower, upper] = joint.limits.value_or(std::array{-infinity, infinity});
  return {static_cast<BodyJoint::Kind>(joint.kind),
          joint.parent,
          frame,
          inverse(parent) * body * frame,
          lower * unit,
          upper * unit,
          joint.kind == Joint::Kind::ball ? 0.0 : joint.rest * unit,
          joint.spring,
          joint.damping,
          joint.friction};
}

}  // namespace

Stage::Stage(Scene scene, const SimulationSettings& settings)
    : scene_{scene.gravity, scene.hand, {}, scene.hand_model},
      world_{scene.gravity},
      hands_{{GraspState{Side::left},
              {first_anatomy(Side::left, scene.hand, scene.hand_model), !scene.hand}},
             {GraspState{Side::right},
              {first_anatomy(Side::right, scene.hand, scene.hand_model), !scene.hand}}} {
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
  BodyDefinition body = body_maker_.make(object);
  if (object.joint) {
    const std::optional<std::size_t>& parent = object.joint->parent;
    if (parent >= scene_.objects.size()) {
      throw InputError{"object '" + object.name + "': its joint's parent must come before it"};
    }
    body.joint =
        body_joint(*object.joint, body.pose, parent ? world_.bodies()[*parent].pose() : Pose{});
  }
  if (const CharacterDefinition* character = character_of(object);
      character != nullptr && !body.mass) {
    body.shape = characters_.try_emplace(scene_.objects.size(), *character).first->second.shape();
  }
  if (tool_of(object)) {
    tools_.push_back(scene_.objects.size());
  }
  world_.add_body(std::move(body));
  scene_.objects.push_back(std::move(object));
  return scene_.objects.size() - 1;
}

std::size_t Stage::add_offcut(SceneObject object) {
  return offcuts_.emplace(add_object(std::move(object)), false).first->first;
}

void Stage::take_away(std::size_t object) {
  offcuts_.at(object) = true;
  BodyDefinition body = world_.bodies()[object].definition();
  body.mass.reset();
  body.can_be_cut = false;
  body.pose.position = -1e5 * unit_y;
  world_.replace_body(object, body);
}

Scene Stage::present_scene() const {
  Scene present = scene_;
  for (std::size_t i = 0; i < present.objects.size(); ++i) {
    SceneObject& object = present.objects[i];
    const Body& body = world_.bodies()[i];
    object.pose = body.pose();
    if (is_gone(i)) {
      object = {object.name, Ball{}, Motion::fixed, {-900.0 * unit_y}};
    } else if (const std::shared_ptr<const Model> remnant = theatre_.remnant(i)) {
      object.shape = remnant;
      object.mass = body.definition().mass;
    } else if (characters_.contains(i)) {
      const Character& character = characters_.at(i);
      object.shape = make_character_model(
          {{character.rig(), without_removed_faces(*character.skin())}, character.performance()});
    }
    if (object.joint && object.joint->kind != Joint::Kind::ball) {
      const double position =
          body.joint_position().y / (object.joint->kind == Joint::Kind::hinge ? degree : 1.0);
      object.joint->rest -= position;
      if (auto& limits = object.joint->limits) {
        limits = {std::min(limits->front() - position, 0.0),
                  std::max(limits->back() - position, 0.0)};
      }
    }
  }
  return present;
}

Scene Stage::first_scene() const {
  Scene first = scene_;
  for (auto offcut = offcuts_.rbegin(); offcut != offcuts_.rend(); ++offcut) {
    first.objects.erase(first.objects.begin() + static_cast<std::ptrdiff_t>(offcut->first));
  }
  return first;
}

void Stage::set_settings(const SimulationSettings& settings) {
  require(check(settings), "the settings");
  settings_ = settings;
  poses_ = PoseRecogniser{settings.poses};
  for (const Side side : both_sides) {
    if (world_.hand(side)) {
      hands_[side].grasp.look(*world_.hand(side), poses_);
    }
  }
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
    hands_[side].grasp.look(*world_.hand(side), poses_);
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

  const bool is_far = world_.hand(side)->lag() > stuck_distance;
  hand.time_stuck = is_far ? hand.time_stuck + frame_time : 0.0;
  if (hand.time_stuck > stuck_time &&
      world_.has_room_for(hand.follower.anatomy(), hand.follower.pose())) {
    world_.show_hand(hand.follower.anatomy(), hand.follower.pose());
  }
}

void Stage::step() {
  for (const Side side : both_sides) {
    if (world_.hand(side)) {
      step_hand(side);
    }
  }
  for (auto& [object, character] : characters_) {
    if (character.step(frame_time)) {
      world_.replace_body(object, world_.bodies()[object].definition());
    }
  }
  theatre_.operate(*this);
  world_.step(settings_);
  grasp_events_.clear();
  for (const Side side : both_sides) {
    hands_[side].grasp.update(world_, settings_.thresholds, poses_, grasp_events_);
  }
}

}  // namespace prehend
