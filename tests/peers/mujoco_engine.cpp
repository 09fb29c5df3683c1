#include "peers/engine.hpp"
#include "peers/mujoco_model.hpp"
#include "physics/finger_drive.hpp"
#include "scene/overloaded.hpp"

// The usual way to drive a hand in MuJoCo: a free body welded to a mocap body, and a position
// servo at each joint. The cone, impratio and no-slip pass are what its manual advises for grasps.

namespace prehend {
namespace {

/// A model's pieces are added to `assets`.
std::string geoms_of(const Shape& shape, std::string& assets) {
  const auto pieces_of = [&](const std::shared_ptr<const Model>& model) {
    std::string geoms;
    for (const ConvexHull& piece : model->pieces) {
      const std::size_t name = assets.size();
      assets += fmt::format("<mesh name='{}' vertex='", name);
      for (const Vec3& vertex : piece.vertices) {
        assets += text_of(vertex);
      }
      assets += "'/>";
      geoms += fmt::format("<geom type='mesh' mesh='{}'/>", name);
    }
    return geoms;
  };
  return std::visit(
      Overloaded{pieces_of,
                 [](const Box& box) {
                   return fmt::format("<geom type='box' size='{}'/>", text_of(box.size / 2.0));
                 },
                 [](const Ball& ball) { return fmt::format("<geom size='{}'/>", ball.radius); },
                 [](const Cylinder& can) {
                   return fmt::format("<geom type='cylinder' size='{} {}' zaxis='0 1 0'/>",
                                      can.radius, can.height / 2.0);
                 }},
      shape);
}

/// MuJoCo's capsules do not taper, so each takes its mean radius.
std::string capsules_of(const PeerScene& scene, std::optional<std::size_t> angle) {
  std::string geoms;
  for (const auto& [moved_by, ends] : scene.capsules) {
    if (moved_by == angle) {
      geoms += fmt::format("<geom type='capsule' fromto='{}{}' size='{}' conaffinity='0'/>",
                           text_of(ends[0].centre), text_of(ends[1].centre + 1e-5),
                           (ends[0].radius + ends[1].radius) / 2.0);
    }
  }
  return geoms;
}

std::string hand_of(const PeerScene& scene, const Tuning& tuning) {
  std::string hand = fmt::format(
      "<body name='hand' {}><freejoint/><inertial pos='0 0 -0.06' mass='0.5' "
      "diaginertia='0.003 0.003 0.003'/>{}",
      text_of(scene.start.wrist), capsules_of(scene, std::nullopt));
  for (const Digit digit : all_digits) {
    std::string closing;
    for (std::size_t joint = 0; joint < angle_count_of[digit]; ++joint) {
      const std::size_t i = first_angle_of[digit] + joint;
      const Hinge& hinge = scene.hinges[i];
      hand += fmt::format(
          "<body><inertial pos='{0}' mass='0.005' diaginertia='1e-6 1e-6 1e-6'/><joint name='q{1}' "
          "pos='{0}' axis='{2}' limited='true' range='{3} {4}' armature='{5}'/>{6}",
          text_of(hinge.origin), i, text_of(hinge.axis), hinge.lower, hinge.upper,
          tuning.joint_inertia, capsules_of(scene, i));
      closing += "</body>";
    }
    hand += closing;
  }
  return hand + "</body>";
}

std::string model_of(const PeerScene& scene, const Tuning& tuning) {
  const double step = frame_time / tuning.substeps;
  const Mat3 inertia = scene.object.solid.inertia * scene.object.mass.value();
  std::string assets;
  std::string bodies = fmt::format(
      "<body {}><freejoint/><inertial pos='{}' mass='{}' fullinertia='{} {} {} {} {} "
      "{}'/>{}</body>",
      text_of(scene.object.pose), text_of(scene.object.solid.centre), scene.object.mass.value(),
      inertia[0][0], inertia[1][1], inertia[2][2], inertia[0][1], inertia[0][2], inertia[1][2],
      geoms_of(scene.scene.objects[0].shape, assets));
  bodies += hand_of(scene, tuning);
  bodies += fmt::format("<body name='tracked' mocap='true' {}/>", text_of(scene.start.wrist));
  for (const SceneObject& fixed : std::span{scene.scene.objects}.subspan(1)) {
    bodies += fmt::format("<body {}>{}</body>", text_of(fixed.pose), geoms_of(fixed.shape, assets));
  }
  return fmt::format(
      "<mujoco><compiler angle='radian'/><size nconmax='200' njmax='800'/>"
      "<option timestep='{0}' gravity='0 -9.81 0' cone='elliptic' impratio='10' "
      "noslip_iterations='{1}'><flag multiccd='{6}'/></option>"
      "<default><geom condim='4' friction='{2} 0.004' solref='{3} 1' solimp='0.99 0.999 0.001'/>"
      "</default><asset>{4}</asset><worldbody>{5}</worldbody><equality>"
      "<weld body1='tracked' body2='hand' solref='{3} 1' solimp='0.99 0.99 0.001'/></equality>"
      "</mujoco>",
      step, tuning.iterations, scene.skin_friction, 2.0 * step, assets, bodies,
      tuning.multiccd ? "enable" : "disable");
}

class MujocoEngine : public Engine {
 public:
  MujocoEngine(const GraspTrial& trial, const Tuning& tuning)
      : scene_{trial, tuning}, substeps_{tuning.substeps}, mujoco_{model_of(scene_, tuning)} {
    std::copy(scene_.start.angles.begin(), scene_.start.angles.end(),
              mujoco_.data->qpos + first_angle);
  }

  void step(double time, const HandPose& from, const HandPose& to) override {
    for (int substep = 1; substep <= substeps_; ++substep) {
      const HandPose goal = interpolate(from, to, static_cast<double>(substep) / substeps_);
      const auto& [p, q] = goal.wrist;
      std::copy_n(std::array{p.x, p.y, p.z}.begin(), 3, mujoco_.data->mocap_pos);
      std::copy_n(std::array{q.w, q.x, q.y, q.z}.begin(), 4, mujoco_.data->mocap_quat);
      for (std::size_t i = 0; i < angle_count; ++i) {
        const double torque = scene_.torque(i, time);
        const double error = goal.angles[i] - mujoco_.data->qpos[first_angle + i];
        mujoco_.model->dof_damping[first_rate + i] = damping_per_torque * torque;
        mujoco_.data->qfrc_applied[first_rate + i] =
            torque * std::clamp(stiffness_per_torque * error, -1.0, 1.0);
      }
      mj_step(mujoco_.model.get(), mujoco_.data.get());
    }
  }

  [[nodiscard]] Pose wrist() const override { return mujoco_.pose_at(7); }
  [[nodiscard]] Pose object() const override { return mujoco_.pose_at(0); }
  [[nodiscard]] double penetration() const override {
    double deepest = 0.0;
    for (const mjContact& contact :
         std::span{mujoco_.data->contact, static_cast<std::size_t>(mujoco_.data->ncon)}) {
      const auto [first, second] = std::minmax(mujoco_.model->geom_bodyid[contact.geom1],
                                               mujoco_.model->geom_bodyid[contact.geom2]);
      if (first == 1 && mujoco_.model->body_rootid[second] == 2) {
        deepest = std::max(deepest, -contact.dist);
      }
    }
    return deepest;
  }

 private:
  /// After the free joints of the object and the hand.
  static constexpr std::size_t first_angle = 14;
  static constexpr std::size_t first_rate = 12;

  PeerScene scene_;
  int substeps_;
  MujocoModel mujoco_;
};

}  // namespace

std::unique_ptr<Engine> make_mujoco(const GraspTrial& trial, const Tuning& tuning) {
  return std::make_unique<MujocoEngine>(trial, tuning);
}

}  // namespace prehend
