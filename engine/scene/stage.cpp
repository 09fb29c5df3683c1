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
  for (const Trial& trial : scene.trials) {
    require(check(trial, scene_.objects.size()), "trial '" + trial.name + "'");
  }
  scene_.trials = std::move(scene.trials);
  scorekeepers_.resize(scene_.trials.size());
  set_avatar(scene.avatar);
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
  std::ptrdiff_t erased = 0;
  for (const auto& [offcut, is_gone] : offcuts_) {
    first.objects.erase(first.objects.begin() + static_cast<std::ptrdiff_t>(offcut) - erased++);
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
    show_hand(side);
    hands_[side].grasp.look(*world_.hand(side), poses_);
    if (avatar_ && !has_stepped_) {
      place_avatar();
    }
  }
}

void Stage::show_hand(Side side) {
  HandPose pose = tracked(side);
  if (avatar_) {
    pose.wrist.position = avatar_->place_arm(side, wishes(side), world_);
  }
  world_.show_hand(anatomy(side), pose);
}

Avatar::Wishes Stage::wishes(std::optional<Side> appearing) const {
  Avatar::Wishes wishes{head_};
  for (const Side side : both_sides) {
    if (world_.hand(side) || side == appearing) {
      wishes.wrists[side] = tracked(side).wrist;
    }
    // A door that is held still stops the arm.
    if (const std::vector<std::size_t>& held = grasp(side).holding();
        !held.empty() && !scene_.objects[held.front()].joint) {
      wishes.held[side] = held.front();
    }
  }
  return wishes;
}

void Stage::place_avatar() {
  avatar_->place(wishes(), world_);
  for (const Side side : both_sides) {
    if (world_.hand(side) && grasp(side).holding().empty()) {
      show_hand(side);
    }
  }
}

void Stage::set_avatar(std::shared_ptr<const AvatarModel> model) {
  scene_.avatar = std::move(model);
  avatar_.reset();
  if (scene_.avatar) {
    avatar_.emplace(scene_.avatar);
    place_avatar();
  }
}

void Stage::set_head(const Pose& head) {
  require(check(head, "position", "rotation"), "the head");
  const std::optional<Pose> last =
      std::exchange(head_, Pose{head.position, glm::normalize(head.rotation)});
  if (avatar_ && (!last || glm::distance(last->position, head.position) > 2.0 * jump_distance)) {
    place_avatar();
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
  head_ = head_ ? std::optional{rigid * *head_} : std::nullopt;
  if (avatar_) {
    avatar_->carry(rigid, wishes(), world_);
  }
}

double Stage::opacity(Side side) const {
  return std::clamp(1.0 - (hands_[side].time_lost - holding_time) / fading_time, 0.0, 1.0);
}

void Stage::follow_input(Side side) {
  Hand& hand = hands_[side];
  hand.time_lost = hand.follower.is_tracked() ? 0.0 : hand.time_lost + frame_time;
  if (opacity(side) == 0.0) {
    world_.hide_hand(side);
    return;
  }
  const Vec3 before = tracked(side).wrist.position;
  hand.has_jumped = hand.follower.step(!world_.is_touching(side));
  // An arm would sweep the hand over to its new place, through whatever is between.
  if (avatar_ && !world_.is_touching(side) &&
      (hand.has_jumped || glm::distance(before, tracked(side).wrist.position) > jump_distance)) {
    show_hand(side);
    hand.has_jumped = false;
  }
}

void Stage::free_if_stuck(Side side) {
  const HandBody& hand = *world_.hand(side);
  const double lag = avatar_
                         ? glm::distance(hand.pose().wrist.position, tracked(side).wrist.position)
                         : hand.lag();
  double& time = hands_[side].time_stuck;
  // An arm is often held well back, as by the other, and can be drawn out again.
  const double patience = avatar_ ? 2.0 : 1.0;
  time = lag > patience * stuck_distance ? time + frame_time : 0.0;
  if (time > patience * stuck_time && world_.has_room_for(anatomy(side), tracked(side))) {
    if (!avatar_ || avatar_->could_free(side, wishes(), world_)) {
      show_hand(side);
    } else {
      time -= 0.5;
    }
  }
}

// A hand that holds something is left to its spring, or the thing would be jolted out of it.
void Stage::join_hands_to_arms() {
  const PerSide<Vec3> wrists = avatar_->take_up_hands(wishes(), world_);
  for (const Side side : both_sides) {
    if (const std::optional<HandBody>& hand = world_.hand(side);
        hand && grasp(side).holding().empty() &&
        glm::distance(hand->pose().wrist.position, wrists[side]) > millimetre) {
      world_.draw_hand_to(side, wrists[side]);
    }
  }
}

void Stage::step() {
  has_stepped_ = true;
  for (const Side side : both_sides) {
    if (world_.hand(side)) {
      follow_input(side);
    }
  }
  const PerSide<Vec3> wrists = avatar_ ? avatar_->lead(wishes(), world_)
                                       : PerSide<Vec3>{tracked(Side::left).wrist.position,
                                                       tracked(Side::right).wrist.position};
  for (const Side side : both_sides) {
    if (world_.hand(side)) {
      world_.move_hand(anatomy(side),
                       {{wrists[side], tracked(side).wrist.rotation}, tracked(side).angles},
                       hands_[side].has_jumped, !grasp(side).holding().empty());
      free_if_stuck(side);
    }
  }
  for (auto& [object, character] : characters_) {
    if (character.step(frame_time)) {
      world_.replace_body(object, world_.bodies()[object].definition());
    }
  }
  theatre_.operate(*this);
  world_.step(settings_, avatar_ ? avatar_->pushers() : std::span<const Pusher>{});
  if (avatar_) {
    join_hands_to_arms();
  }
  for (std::size_t i = 0; i < scorekeepers_.size(); ++i) {
    scorekeepers_[i].update(scene_.trials[i], world_);
  }
  grasp_events_.clear();
  for (const Side side : both_sides) {
    hands_[side].grasp.update(world_, settings_.thresholds, poses_, grasp_events_);
  }
}

}  // namespace prehend
