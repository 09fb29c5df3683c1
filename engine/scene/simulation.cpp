#include "prehend/simulation.hpp"

#include "prehend/error.hpp"
#include "scene/stage.hpp"

namespace prehend {

static_assert(Simulation::step_time == frame_time);

Simulation::Simulation(Scene scene, const SimulationSettings& settings)
    : stage_{std::make_unique<Stage>(std::move(scene), settings)} {}
Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::set_hand(Side side, const HandInput& input) {
  stage_->set_hand(side, input);
}
void Simulation::lose_hand(Side side) {
  stage_->lose_hand(side);
}
void Simulation::set_head(const Pose& head) {
  stage_->set_head(head);
}

void Simulation::carry_user(const Pose& motion) {
  stage_->carry_user(motion);
}
void Simulation::step() {
  stage_->step();
}

std::size_t Simulation::add_object(SceneObject object) {
  return stage_->add_object(std::move(object));
}

void Simulation::set_settings(const SimulationSettings& settings) {
  stage_->set_settings(settings);
}

const Scene& Simulation::scene() const {
  return stage_->scene();
}

Pose Simulation::object_pose(std::size_t object) const {
  const std::span<const Body> bodies = stage_->world().bodies();
  if (object >= bodies.size()) {
    throw InputError{"there is no object " + std::to_string(object) + " in a scene of " +
                     std::to_string(bodies.size())};
  }
  return bodies[object].pose();
}

std::vector<double> Simulation::joint_position(std::size_t object) const {
  static_cast<void>(object_pose(object));
  const Body& body = stage_->world().bodies()[object];
  const std::optional<BodyJoint>& joint = body.definition().joint;
  if (!joint) {
    return {};
  }
  if (joint->kind == BodyJoint::Kind::ball) {
    const Vec3 turn = joint->in_body.rotation * body.joint_position() / degree;
    return {turn.x, turn.y, turn.z};
  }
  return {body.joint_position().y / (joint->kind == BodyJoint::Kind::hinge ? degree : 1.0)};
}

std::optional<HandState> Simulation::hand(Side side) const {
  const std::optional<HandBody>& body = stage_->world().hand(side);
  if (!body) {
    return std::nullopt;
  }
  const GraspState& grasp = stage_->grasp(side);
  return HandState{openxr_joints(body->anatomy(), body->skeleton()), grasp.gesture(),
                   grasp.holding(), stage_->world().contact_log(side).jolt(),
                   grasp.pose() ? stage_->poses().name(*grasp.pose()) : ""};
}

std::span<const HandContact> Simulation::contacts(Side side) const {
  return stage_->world().contact_log(side).contacts();
}

std::vector<AvatarJoint> Simulation::avatar_joints() const {
  std::vector<AvatarJoint> joints;
  if (const std::optional<Avatar>& avatar = stage_->avatar()) {
    for (const Pose& pose : avatar->pose(stage_->world())) {
      joints.push_back({body_joint_names[joints.size()], pose});
    }
  }
  return joints;
}

std::span<const GraspEvent> Simulation::grasp_events() const {
  return stage_->grasp_events();
}

std::optional<std::string> Simulation::fault() const {
  const std::optional<Collider>& culprit = stage_->world().fault();
  if (!culprit) {
    return std::nullopt;
  }
  if (culprit->is_hand()) {
    return "the motion of the " + std::string{name_of(culprit->side())} +
           " hand is not finite, so it was stopped; check the grip and coupling settings";
  }
  return "the motion of object '" + scene().objects[culprit->body()].name +
         "' is not finite, so it was stopped; check its size, mass and joint";
}

Stage& stage_of(Simulation& simulation) {
  return *simulation.stage_;
}

const Stage& stage_of(const Simulation& simulation) {
  return *simulation.stage_;
}

}  // namespace prehend
