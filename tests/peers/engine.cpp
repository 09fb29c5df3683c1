#include "peers/engine.hpp"

#include "hand/postures.hpp"
#include "physics/finger_drive.hpp"
#include "scene/shapes.hpp"
#include "scene/stage.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

class OwnEngine : public Engine {
 public:
  explicit OwnEngine(const GraspTrial& trial) : simulation_{trial.scene()} {}

  void step(double /*time*/, const HandPose& /*from*/, const HandPose& to) override {
    simulation_.set_hand(Side::right, HandInput::from_angles(to.wrist, to_degrees(to.angles)));
    simulation_.step();
  }

  [[nodiscard]] Pose wrist() const override {
    return simulation_.hand(Side::right).value().joints[wrist_joint];
  }
  [[nodiscard]] Pose object() const override { return simulation_.object_pose(0); }
  [[nodiscard]] double penetration() const override {
    double deepest = 0.0;
    for (const Contact& contact : stage_of(simulation_).world().contacts()) {
      if (contact.b.collider == Collider::of_body(0)) {
        deepest = std::max(deepest, -contact.touch.gap);
      }
    }
    return deepest;
  }

 private:
  Simulation simulation_;
};

}  // namespace

PeerScene::PeerScene(const GraspTrial& trial, const Tuning& tuning)
    : scene{trial.scene()},
      object{BodyMaker{}.make(scene.objects.front())},
      start{trial.pose_at(0.0)},
      skin_friction{MaterialTable{}.between(Material::skin, object.material).friction},
      effort{tuning.grip * effort_for(object.mass.value() * 9.81)} {
  const Anatomy anatomy = make_anatomy(Side::right, {});
  const Skeleton flat = forward_kinematics(anatomy, {});
  hinges = flat.hinges;
  // A capsule that spans two bones is fixed to the second, as it lies in a half-closed hand.
  const Skeleton bent = forward_kinematics(anatomy, {{}, trial.pose_at(0.5).angles});
  for (const FleshCapsule& flesh : make_flesh(anatomy)) {
    const Bone bone = flesh.ends[1].bone;
    Capsule& capsule = capsules.emplace_back();
    if (angles_moving(bone) > 0) {
      capsule.angle = first_angle_of[digit_of(bone)] + angles_moving(bone) - 1;
    }
    for (std::size_t i = 0; i < 2; ++i) {
      const FleshCapsule::End& end = flesh.ends[i];
      capsule.ends[i] = {
          flat.bones[bone] * inverse(bent.bones[bone]) * bent.bones[end.bone] * end.centre,
          end.radius};
    }
  }
}

double PeerScene::torque(std::size_t angle, double time) const {
  return joint_torques[angle] * glm::mix(0.05, effort, eased((time - 0.7) / 0.6));
}

bool begins_digit(std::size_t angle) {
  return std::find(first_angle_of.begin(), first_angle_of.end(), angle) != first_angle_of.end();
}

std::unique_ptr<Engine> make_prehend(const GraspTrial& trial, const Tuning& /*tuning*/) {
  return std::make_unique<OwnEngine>(trial);
}

}  // namespace prehend
