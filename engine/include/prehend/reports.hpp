#pragma once

#include <glm/ext/matrix_double3x3.hpp>

#include "prehend/scene.hpp"

// What a `Simulation` tells of itself. Points and vectors are in the world's frame.

// NOLINTBEGIN(readability-redundant-member-init): callers may omit those members under -Wextra.
namespace prehend {

enum class Gesture { free, grasp, pinch, hold };

/// A hand as it is displayed.
struct HandState {
  std::array<Pose, hand_joint_count> joints{};
  Gesture gesture = Gesture::free;
  /// In the order of `Simulation::objects`.
  std::vector<ObjectId> holding;
  /// N·s. The impulse by which contact forces on the hand rose in the last step, for haptics.
  double jolt = 0.0;
  /// "open", "fist", "point", "thumbs up", "ok", "victory", a recorded pose's name, or empty.
  std::string pose;
  /// N. How hard what a held tool is cutting or drilling resisted it in the last step, for haptics.
  double tool_force = 0.0;
};

/// A hand by its angles, and how to draw it.
struct DrawnHand {
  AngleInput displayed;
  /// It falls to 0 as a lost hand fades.
  double opacity = 1.0;
  /// Where the user's hand really is, and how plainly to show its ghost there. That rises from 0
  /// as the displayed hand is held back.
  AngleInput tracked;
  double ghost_opacity = 0.0;
};

/// Where a hand presses on an object.
struct HandContact {
  ObjectId object = 0;
  /// The bone, as the place in `HandState::joints` of the joint at its root.
  std::size_t joint = 0;
  Vec3 point{0.0};
  /// Of unit length, into the object.
  Vec3 normal{0.0};
  /// N. The whole force on the object, friction included, averaged over the step.
  Vec3 force{0.0};
};

/// Where another object presses on one that is not fixed.
struct ObjectContact {
  ObjectId object = 0;
  ObjectId other = 0;
  Vec3 point{0.0};
  /// Of unit length, into `object`.
  Vec3 normal{0.0};
  /// N. The whole force on `object`, friction included. `other` bears the opposite.
  Vec3 force{0.0};
};

struct ObjectState {
  /// Of the shape's own origin.
  Pose pose;
  Vec3 centre_of_mass{0.0};
  Velocity velocity;
  /// kg, and kg·m² about the centre of mass. Zero unless it is simulated.
  double mass = 0.0;
  glm::dmat3 inertia{0.0};
  /// One that is asleep or fixed costs a step next to nothing.
  bool is_awake = false;
};

struct GraspEvent {
  enum class Kind { begin, end };

  Kind kind = Kind::begin;
  Side side = Side::right;
  ObjectId object = 0;
};

/// Two things have met at 0.1 m/s or more.
struct ImpactEvent {
  ObjectId object = 0;
  /// Another object, or a hand.
  std::variant<ObjectId, Side> other;
  Vec3 point{0.0};
  /// Of unit length, into `object`.
  Vec3 normal{0.0};
  /// m/s, at which they closed along the normal.
  double speed = 0.0;
};

/// What a tool has done to an object.
struct CutEvent {
  enum class Kind { edited, severed, failed };

  Kind kind = Kind::edited;
  ObjectId tool = 0;
  ObjectId object = 0;
  /// What was severed, which is now an object of its own.
  std::optional<ObjectId> piece{};
  /// Why an edit failed, is doubtful, or could not be followed by what collides.
  std::string reason{};
};

/// A trial begins when a hand first presses on one of its objects.
struct TrialState {
  enum class Phase { waiting, running, over };

  Phase phase = Phase::waiting;
  /// The objects that have come to rest in the goal, let go of.
  std::size_t score = 0;
  double seconds = 0.0;
};

struct AvatarJoint {
  /// "head", "right_elbow" and so on. docs/avatar.md lists them.
  std::string_view name;
  Pose pose;
};

struct RayHit {
  ObjectId object = 0;
  Vec3 point{0.0};
  /// Of unit length, out of the object.
  Vec3 normal{0.0};
};

/// The convex hull of two balls; a ball if they are the same.
struct QueryCapsule {
  Vec3 start{0.0};
  Vec3 end{0.0};
  double start_radius = 0.0;
  double end_radius = 0.0;
};

struct Overlap {
  ObjectId object = 0;
  /// On the object's surface.
  Vec3 point{0.0};
  /// Of unit length, out of the object.
  Vec3 normal{0.0};
  double depth = 0.0;
};

}  // namespace prehend
// NOLINTEND(readability-redundant-member-init)
