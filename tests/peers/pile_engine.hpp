#pragma once

#include <memory>

#include "cga/objects.hpp"
#include "hand/kinematics.hpp"
#include "prehend/scene.hpp"

namespace prehend {

/// One engine, with a scene of boxes and a hand to stir them.
class PileEngine {
 public:
  PileEngine() = default;
  PileEngine(const PileEngine&) = delete;
  PileEngine& operator=(const PileEngine&) = delete;
  virtual ~PileEngine() = default;

  /// Advances 1/90 s, in which the tracked hand goes from one pose to the other.
  virtual void step(const HandPose& from, const HandPose& to) = 0;
  /// The loose objects come first in the scene.
  [[nodiscard]] virtual Pose pose_of(std::size_t loose_object) const = 0;
};

struct PileTuning {
  int substeps = 1;
  int iterations = 10;
  /// Bullet's share of an overlap that a substep undoes; MuJoCo's impedance.
  double hardness = 0.2;
};

/// The peers' hand is one rigid body, which spares them 25 joints. It has Prehend's capsules and
/// mass, and follows the tracked one by the same spring, with the same greatest force.
struct RigidHand {
  static constexpr double mass = 0.5;
  static constexpr double inertia = 0.003;

  explicit RigidHand(const HandPose& start);

  /// Of its centre of mass.
  static Pose frame_at(const HandPose& pose) { return pose.wrist * Pose{{0.0, -0.01, -0.06}}; }

  struct Motion {
    Pose frame;
    Vec3 velocity;
    Vec3 spin;
  };
  /// The force, its weight included, and the torque, for a substep that takes `seconds`.
  static std::array<Vec3, 2> pull(const Motion& now, const HandPose& from, const HandPose& to,
                                  double seconds);

  Pose frame;
  /// In that frame.
  std::vector<std::array<Sphere, 2>> capsules;
};

std::unique_ptr<PileEngine> make_prehend_pile(const Scene& scene, unsigned threads);
std::unique_ptr<PileEngine> make_bullet_pile(const Scene& scene, const RigidHand& hand,
                                             const PileTuning& tuning);
/// Null if its arrays would not fit in the 2 GiB that it can address.
std::unique_ptr<PileEngine> make_mujoco_pile(const Scene& scene, const RigidHand& hand,
                                             const PileTuning& tuning);

}  // namespace prehend
