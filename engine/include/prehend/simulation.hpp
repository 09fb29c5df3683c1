#pragma once

#include <span>

#include "prehend/scene.hpp"

namespace prehend {

enum class Gesture { free, grasp, pinch, hold };

/// A hand as it is displayed.
struct HandState {
  std::array<Pose, hand_joint_count> joints{};
  Gesture gesture = Gesture::free;
  /// Places in the scene's list of objects, rising.
  std::vector<std::size_t> holding;
  /// N·s. The impulse by which contact forces on the hand rose in the last step, for haptics.
  double jolt = 0.0;
  /// "open", "fist", "point", "thumbs up", "ok", "victory", a recorded pose's name, or empty.
  std::string pose;
};

/// Where a hand presses on an object.
struct HandContact {
  /// Its place in the scene's list of objects.
  std::size_t object = 0;
  /// The bone, as the place in `HandState::joints` of the joint at its root.
  std::size_t joint = 0;
  Vec3 point{0.0};
  /// Of unit length, into the object.
  Vec3 normal{0.0};
  /// N. The whole force on the object, friction included, averaged over the step.
  Vec3 force{0.0};
};

struct GraspEvent {
  enum class Kind { begin, end };

  Kind kind = Kind::begin;
  Side side = Side::right;
  /// Its place in the scene's list of objects.
  std::size_t object = 0;
};

struct AvatarJoint {
  /// "head", "right_elbow" and so on. docs/avatar.md lists them.
  std::string_view name;
  Pose pose;
};

class Stage;

/// Hands among objects, at a fixed step, with no window, clock or device. The same calls give the
/// same results. A call that throws `InputError` changes nothing.
class Simulation {
 public:
  /// Seconds.
  static constexpr double step_time = 1.0 / 90.0;

  explicit Simulation(Scene scene, const SimulationSettings& settings = {});
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// Where the user's hand is at the end of the next step, and from then on until the next call. A
  /// hand that was not shown appears at once.
  void set_hand(Side side, const HandInput& input);
  /// The hand is no longer tracked. It keeps its pose and its grasp for a moment, and then fades.
  void lose_hand(Side side);
  /// Where the user's eyes are, looking along -Z. Until this is called, an avatar stands wherever
  /// it can reach the hands.
  void set_head(const Pose& head);

  /// For a teleport or a snap turn: moves the hands, and all that they bear, by `motion` at once.
  /// Later input is expected at the new place.
  void carry_user(const Pose& motion);

  void step();

  /// Returns its place in the scene's list of objects.
  std::size_t add_object(SceneObject object);
  void set_settings(const SimulationSettings& settings);

  /// With every object where it started.
  [[nodiscard]] const Scene& scene() const;
  [[nodiscard]] Pose object_pose(std::size_t object) const;
  /// One number for a hinge (degrees) or a slider (metres), three for a ball (its rotation vector
  /// in degrees, in the frame that the object started in), and none without a joint.
  [[nodiscard]] std::vector<double> joint_position(std::size_t object) const;
  /// None while the hand is not shown.
  [[nodiscard]] std::optional<HandState> hand(Side side) const;
  /// Those of the last step, until the next. None while the hand is not shown.
  [[nodiscard]] std::span<const HandContact> contacts(Side side) const;
  /// Empty if the scene has no avatar.
  [[nodiscard]] std::vector<AvatarJoint> avatar_joints() const;
  /// Those of the last step.
  [[nodiscard]] std::span<const GraspEvent> grasp_events() const;
  /// None, unless something's motion in the last step would not have been finite. It then names
  /// that thing, which has stopped where it was, with all that it touches.
  [[nodiscard]] std::optional<std::string> fault() const;

 private:
  friend const Stage& stage_of(const Simulation& simulation);
  friend Stage& stage_of(Simulation& simulation);

  std::unique_ptr<Stage> stage_;
};

}  // namespace prehend
