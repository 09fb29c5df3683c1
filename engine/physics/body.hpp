#pragma once

#include <memory>
#include <optional>

#include "collision/collision_shape.hpp"
#include "collision/contact_point.hpp"
#include "collision/slab.hpp"
#include "generic/cloned.hpp"
#include "mesh/mass.hpp"
#include "physics/joint.hpp"
#include "prehend/settings.hpp"
#include "soft/soft_body.hpp"

namespace prehend {

/// A frame is 1/90 s, and is solved in three substeps.
inline constexpr int frames_per_second = 90;
inline constexpr int substeps_per_frame = 3;
inline constexpr double frame_time = 1.0 / frames_per_second;
inline constexpr double substep_time = frame_time / substeps_per_frame;

struct BodyDefinition {
  std::shared_ptr<const CollisionShape> shape;
  MassProperties solid;
  /// kg. None for a body that is fixed in the world.
  std::optional<double> mass;
  Material material = Material::wood;
  /// If given, the coefficient in every contact of this body.
  std::optional<double> friction;
  Pose pose;
  bool can_be_cut = false;
  std::optional<BodyJoint> joint;
  bool is_kinematic = false;
  /// By which it is named in reports.
  ObjectId id = 0;
  /// Null unless it is soft. Flesh is kinematic, so that all that touches it is solved with it.
  std::shared_ptr<const SoftModel> soft;
  std::shared_ptr<const Tool> tool;
};

/// What a tool's edge does to things that can be cut.
enum class Cutting : std::uint8_t {
  /// It meets them as any body does.
  none,
  /// It goes into them edge first.
  ready,
  /// It is in one, and only its kerf holds it.
  within
};

class Body {
 public:
  /// Fills a vacant place: it is fixed, and has no shape.
  Body() = default;
  explicit Body(BodyDefinition definition);

  [[nodiscard]] const BodyDefinition& definition() const { return definition_; }
  [[nodiscard]] bool is_fixed() const { return !definition_.mass; }
  [[nodiscard]] bool is_vacant() const { return !definition_.shape; }
  [[nodiscard]] bool is_kinematic() const { return definition_.is_kinematic; }
  [[nodiscard]] ObjectId id() const { return definition_.id; }
  /// How it moves, or the body at the end of its joint's chain of parents.
  [[nodiscard]] Motion root_motion() const {
    if (definition_.joint) {
      return definition_.joint->root;
    }
    return is_fixed() ? Motion::fixed : (is_kinematic() ? Motion::kinematic : Motion::simulated);
  }
  /// Whether no hand could carry it off.
  [[nodiscard]] bool is_mounted() const { return root_motion() != Motion::simulated; }
  [[nodiscard]] bool meets_fixed_bodies() const {
    return !is_kinematic() && root_motion() != Motion::fixed;
  }
  [[nodiscard]] const CollisionShape& shape() const {
    return definition_.soft ? soft_->shape() : *definition_.shape;
  }
  /// Null unless it is soft.
  [[nodiscard]] const SoftBody* soft() const { return soft_.get(); }
  [[nodiscard]] SoftBody* soft() { return soft_.get(); }
  /// A ball or a cylinder.
  [[nodiscard]] bool is_round() const { return is_round_; }
  [[nodiscard]] bool is_ball() const { return is_ball_; }
  [[nodiscard]] bool is_box() const { return is_box_; }
  /// In its own frame, if it is loose and too thin for a fingertip's flesh to get hold of.
  [[nodiscard]] std::span<const Slab> thin_slabs() const { return thin_slabs_; }
  /// No point is farther from the centre of mass.
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] const Pose& pose() const { return pose_; }
  [[nodiscard]] const Mat3& rotation() const { return rotation_; }
  [[nodiscard]] const Vec3& centre() const { return centre_; }
  /// Of the centre of mass.
  [[nodiscard]] const Vec3& velocity() const { return velocity_; }
  [[nodiscard]] const Vec3& spin() const { return spin_; }
  [[nodiscard]] Vec3 velocity_at(const Vec3& point) const {
    return velocity_ + glm::cross(spin_, point - centre_);
  }
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  [[nodiscard]] Vec3 to_world(const Vec3& local) const {
    return rotation_ * local + pose_.position;
  }
  [[nodiscard]] Vec3 to_local(const Vec3& world) const {
    return (world - pose_.position) * rotation_;
  }
  [[nodiscard]] ContactPoint to_world(const ContactPoint& local) const {
    return {to_world(local.point), rotation_ * local.normal, local.gap};
  }
  /// The balls at the ends of a capsule that is in the world.
  [[nodiscard]] std::array<Sphere, 2> in_own_frame(const Convex& capsule) const {
    const auto& [start, end] = capsule.axis();
    return {{{to_local(start), capsule.radius_at(start)}, {to_local(end), capsule.radius_at(end)}}};
  }
  /// Around a box that is turned and then moved into the world.
  [[nodiscard]] Bounds in_own_frame(const Bounds& box, const Mat3& rotation,
                                    const Vec3& position) const {
    return box.moved({rotation[0] * rotation_, rotation[1] * rotation_, rotation[2] * rotation_},
                     to_local(position));
  }
  /// One of its pieces or triangles, as it stands in the world.
  [[nodiscard]] PlacedConvex placed(const Convex& part) const {
    return {&part, rotation_, pose_.position};
  }
  /// As `CollisionShape::visit_near`, for a shape in the world.
  template <typename Visit>
  void visit_near(const PlacedConvex& other, double margin, const Visit& visit) const {
    shape().visit_near(bounds_in_own_frame(other), margin, visit);
  }
  /// The farthest that any of its points can go in a substep at the present speed.
  [[nodiscard]] double reach() const { return reach_; }
  /// The part of that by which its turning moves its outline.
  [[nodiscard]] double sweep() const { return sweep_; }

  /// As `joint_position` gives it.
  [[nodiscard]] const Vec3& joint_position() const { return joint_.position; }
  [[nodiscard]] JointState& joint_state() { return joint_; }
  void follow_joint(const Pose& parent) {
    joint_.position = prehend::joint_position(*definition_.joint, pose_, parent, joint_.position);
  }
  [[nodiscard]] std::optional<std::size_t> parent() const {
    return definition_.joint ? definition_.joint->parent : std::nullopt;
  }

  [[nodiscard]] Cutting cutting() const { return cutting_; }
  void set_cutting(Cutting cutting) { cutting_ = cutting; }

  [[nodiscard]] bool is_awake() const { return is_awake_; }
  [[nodiscard]] bool may_sleep() const;
  void wake() { is_awake_ = !is_fixed(); }
  void sleep();
  /// Stops it, and forgets the load on its joint, and any deformation.
  void halt();
  /// Moves it at once, and turns its velocity with it.
  void carry(const Pose& motion);
  /// Puts it there at rest, with any joint to the world.
  void move_to(const Pose& pose);
  void set_joint(const std::optional<BodyJoint>& joint) { definition_.joint = joint; }

  /// These wake it.
  void set_velocity(const Velocity& velocity);
  /// About the centre of mass. It acts until `clear_load`.
  void add_load(const Vec3& force, const Vec3& torque);
  void clear_load() { load_.reset(); }
  /// With which it would be there after a frame.
  [[nodiscard]] Velocity velocity_toward(const Pose& target) const;
  /// What an impulse and an angular impulse about the centre of mass would add.
  [[nodiscard]] Velocity response_to(const Vec3& impulse, const Vec3& angular_impulse) const;

  [[nodiscard]] RigidNode node(const Vec3& origin, const Vec3& gravity) const;

  struct Solution {
    /// About `origin`: the twist by which it moves, and the one that it then has.
    Twist motion;
    Twist kept;
    Vec3 origin;
    /// Of a hand, with its centre at `origin`, that presses on the body.
    Vec3 carrier_spin;
  };
  /// Moves on by a substep.
  void advance(const Solution& solution, const Vec3& gravity);
  /// The same for one that is kinematic.
  void advance_as_driven();
  /// After either, for one that is soft: its nodes' solved velocities.
  void deform(std::span<const Vec3> velocities);
  /// Takes on the motion and the deformation of what it was cut from, and was made at the pose of.
  void inherit(const Body& whole);
  /// For flesh: how its bones stand after so many substeps.
  void pose_flesh(const SkinningJob& job, int substeps);

 private:
  [[nodiscard]] Bounds bounds_in_own_frame(const PlacedConvex& other) const;
  void place();
  void turn_freely();
  void follow_deformation(const Pose& frame);

  BodyDefinition definition_;
  Cloned<SoftBody> soft_;
  Mat3 inverse_inertia_{0.0};
  double radius_ = 0.0;
  bool is_round_ = false;
  bool is_ball_ = false;
  bool is_box_ = false;
  std::vector<Slab> thin_slabs_;
  Pose pose_;
  Mat3 rotation_{1.0};
  Vec3 centre_{0.0};
  Bounds bounds_;
  Vec3 velocity_{0.0};
  Vec3 spin_{0.0};
  /// N and N·m.
  std::optional<std::array<Vec3, 2>> load_;
  JointState joint_;
  double reach_ = 0.0;
  double sweep_ = 0.0;
  bool is_awake_ = false;
  Cutting cutting_ = Cutting::none;
  double still_time_ = 0.0;
};

}  // namespace prehend
