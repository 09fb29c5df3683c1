#pragma once

#include <memory>

#include "hand/flesh.hpp"
#include "mesh/model.hpp"
#include "physics/body.hpp"
#include "support/grasp_trial.hpp"

namespace prehend {

/// One engine, set up for one trial.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Advances 1/90 s, in which the tracked hand goes from one pose to the other.
  virtual void step(double time, const HandPose& from, const HandPose& to) = 0;

  [[nodiscard]] virtual Pose wrist() const = 0;
  [[nodiscard]] virtual Pose object() const = 0;
  /// Metres. The deepest contact between the hand and the object, by the engine's own measure.
  [[nodiscard]] virtual double penetration() const = 0;
};

struct Tuning {
  int substeps = 1;
  /// Of the solver, in Bullet; of the no-slip pass, in MuJoCo.
  int iterations = 0;
  /// A multiple of the torques that Prehend's fingers use for the object's weight.
  double grip = 1.0;
  /// kg·m² at each joint, which the peers need to stay stable.
  double joint_inertia = 1e-4;
  /// Whether MuJoCo looks for several contacts between two convex shapes.
  bool multiccd = false;
};

/// A trial as the peers are given it. All of the hand is in the frame of its wrist, with every
/// angle at zero.
struct PeerScene {
  PeerScene(const GraspTrial& trial, const Tuning& tuning);

  struct Capsule {
    /// The last angle that moves it; none for the wrist's own.
    std::optional<std::size_t> angle;
    std::array<Sphere, 2> ends;
  };

  /// N·m. Like Prehend's fingers, the peers' land lightly and tighten before the lift.
  [[nodiscard]] double torque(std::size_t angle, double time) const;

  Scene scene;
  BodyDefinition object;
  HandPose start;
  std::array<Hinge, angle_count> hinges;
  std::vector<Capsule> capsules;
  double skin_friction = 0.0;
  double effort = 0.0;
};

/// Whether the angle's joint hangs from the wrist, and not from the angle before it.
bool begins_digit(std::size_t angle);

std::unique_ptr<Engine> make_prehend(const GraspTrial& trial, const Tuning& tuning);
std::unique_ptr<Engine> make_mujoco(const GraspTrial& trial, const Tuning& tuning);
std::unique_ptr<Engine> make_bullet(const GraspTrial& trial, const Tuning& tuning);

}  // namespace prehend
