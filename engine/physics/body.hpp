#pragma once

#include <memory>
#include <optional>

#include "collision/convex.hpp"
#include "mesh/mass.hpp"
#include "physics/joint.hpp"
#include "prehend/settings.hpp"

namespace prehend {

/// A frame is 1/90 s, and is solved in three substeps.
inline constexpr int frames_per_second = 90;
inline constexpr int substeps_per_frame = 3;
inline constexpr double frame_time = 1.0 / frames_per_second;
inline constexpr double substep_time = frame_time / substeps_per_frame;

/// Convex pieces in their body's frame. Bodies of one shape share it.
struct CollisionShape {
  explicit CollisionShape(std::vector<Convex> convex_pieces);

  std::vector<Convex> pieces;
  Bounds bounds;
};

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
  std::optional<BodyJoint> joint{};
};

class Body {
 public:
  explicit Body(BodyDefinition definition);

  [[nodiscard]] const BodyDefinition& definition() const { return definition_; }
  [[nodiscard]] bool is_fixed() const { return !definition_.mass; }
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
  /// Around a box of the world's.
  [[nodiscard]] Bounds in_own_frame(const Bounds& box) const {
    return box.moved(glm::transpose(rotation_), -pose_.position * rotation_);
  }
  [[nodiscard]] PlacedConvex piece(std::size_t index) const {
    return {&definition_.shape->pieces[index], rotation_, pose_.position};
  }
  /// The farthest that any of its points can go in a substep at the present speed.
  [[nodiscard]] double reach() const { return reach_; }

  /// As `joint_position` gives it.
  [[nodiscard]] const Vec3& joint_position() const { return joint_position_; }
  void follow_joint(const Pose& parent) {
    joint_position_ = prehend::joint_position(*definition_.joint, pose_, parent, joint_position_);
  }
  [[nodiscard]] std::optional<std::size_t> parent() const {
    return definition_.joint ? definition_.joint->parent : std::nullopt;
  }

  /// It then passes through what can be cut.
  [[nodiscard]] bool is_cutting() const { return is_cutting_; }
  void set_cutting(bool is_cutting) { is_cutting_ = is_cutting; }

  [[nodiscard]] bool is_awake() const { return is_awake_; }
  [[nodiscard]] bool is_drowsy() const;
  void wake() { is_awake_ = !is_fixed(); }
  void sleep();
  /// Moves it at once, and turns its velocity with it.
  void carry(const Pose& motion);

  [[nodiscard]] RigidNode node(const Vec3& origin, const Vec3& gravity) const;
  /// Takes the solved twist about `origin`, and moves on by a substep. `carrier_spin` is that of a
  /// hand, with its centre at `origin`, that presses on the body.
  void advance(const Twist& twist, const Vec3& origin, const Vec3& carrier_spin);

 private:
  void place();

  BodyDefinition definition_;
  Mat3 inverse_inertia_{0.0};
  double radius_ = 0.0;
  Pose pose_;
  Mat3 rotation_{1.0};
  Vec3 centre_{0.0};
  Bounds bounds_;
  Vec3 velocity_{0.0};
  Vec3 spin_{0.0};
  Vec3 joint_position_{0.0};
  double reach_ = 0.0;
  bool is_awake_ = false;
  bool is_cutting_ = false;
  double still_time_ = 0.0;
};

}  // namespace prehend
