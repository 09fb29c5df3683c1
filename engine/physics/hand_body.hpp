#pragma once

#include "hand/flesh.hpp"
#include "physics/body.hpp"

namespace prehend {

/// The displayed hand: a wrist and five digits, which springs draw toward the tracked pose.
class HandBody {
 public:
  /// One capsule of the flesh, as it stands in the world.
  struct Pad {
    Convex shape;
    /// The farthest that it may go in the next substep, relative to the wrist.
    double reach = 0.0;
  };

  HandBody(const Anatomy& anatomy, const HandPose& pose);

  [[nodiscard]] const Anatomy& anatomy() const { return anatomy_; }
  [[nodiscard]] const HandPose& pose() const { return pose_; }
  [[nodiscard]] const HandPose& target() const { return target_; }
  [[nodiscard]] const Skeleton& skeleton() const { return skeleton_; }
  [[nodiscard]] std::span<const FleshCapsule> flesh() const { return flesh_; }
  [[nodiscard]] std::span<const Pad> pads() const { return pads_; }
  /// Around the pads and their reach.
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  /// The farthest that the wrist's motion may carry any pad in the next substep.
  [[nodiscard]] double reach() const { return reach_; }
  /// The middle of the palm, where the hand's mass is and where the coupling pulls.
  [[nodiscard]] Vec3 centre() const;
  /// How far that is from the target's.
  [[nodiscard]] double lag() const;
  /// The bone that carries the part of a pad nearest to `point`.
  [[nodiscard]] Bone bone_at(std::size_t pad, const Vec3& point) const;
  [[nodiscard]] Vec3 velocity_at(Bone bone, const Vec3& point) const;

  /// Where the tracked hand will be at the end of the coming frame.
  void follow(const HandPose& target);
  /// For a target that has jumped: the hand sets off toward it slowly, and gathers speed.
  void ease_to(const HandPose& target);
  void resize(const Anatomy& anatomy);
  /// Moves the hand and its target at once, and turns its velocity with it.
  void carry(const Pose& motion);
  /// Puts the hand somewhere without its passing through what lies between.
  void place(const HandPose& pose);

  void halt();

  /// Works out how the hand would like to move in one of the frame's substeps.
  void plan(int substep, const SimulationSettings& settings);
  /// Keeps the wrist from pressing hard on a fixed surface that is `gap` away.
  void yield_to(const Vec3& normal, double gap);
  /// Tells the hand that one of its bones is at an object, or about to be.
  /// `outward` points from the object to the hand.
  void note_touch(Bone bone, const Vec3& point, const Vec3& outward);

  /// Tells the hand which digits pressed on anything in the last substep, the size of the net force
  /// from the things that it can move, and the sum of all normal forces (N). Call it before
  /// `add_to`.
  void feel(const std::array<bool, 5>& pressing, double load, double pressure);
  /// N·s, by which the pressure has risen since the target was last set.
  [[nodiscard]] double jolt() const { return jolt_; }

  /// Whether the hand is opening, and at least half of its touching digits are on their way out.
  [[nodiscard]] bool is_releasing() const;
  [[nodiscard]] bool is_leaving(Bone bone) const {
    return is_phalanx(bone) && !pushes_[digit_of(bone)];
  }

  /// Adds the hand's nodes and its drives.
  void add_to(Problem& problem, const Vec3& origin, const SimulationSettings& settings) const;
  /// Takes the solved velocities, and moves on by a substep. `base` has its wrist and first chain.
  void advance(const Problem& problem, const Link& base, const Vec3& origin);

 private:
  void add_digit(Problem& problem, Digit digit, const Vec3& origin, double strength) const;
  void plan_wrist(const Pose& from, const Pose& to, const CouplingSettings& coupling);
  void plan_joints(const JointAngles& from, const JointAngles& to);
  void measure_reach();
  [[nodiscard]] Vec3 velocity_from(const JointAngles& rates, Bone bone, const Vec3& point) const;

  Anatomy anatomy_;
  std::vector<FleshCapsule> flesh_;
  HandPose pose_;
  Skeleton skeleton_;
  std::vector<Pad> pads_;
  Bounds bounds_;
  double reach_ = 0.0;

  Vec3 velocity_{0.0};
  Vec3 spin_{0.0};
  JointAngles rates_{};
  /// Seconds since the hand appeared or its target jumped, until it has caught up with it.
  std::optional<double> easing_time_{0.0};

  HandPose last_target_;
  HandPose target_;
  Vec3 wanted_velocity_{0.0};
  Vec3 wanted_spin_{0.0};
  double coupling_weight_ = 1.0;
  JointAngles next_angles_{};
  JointAngles wanted_rates_{};
  std::array<bool, 5> touches_{};
  std::array<double, 5> recent_closures_{};
  bool is_letting_go_ = false;
  /// The digits that would go on pushing while the hand lets go.
  std::array<bool, 5> pushes_{};
  std::array<bool, angle_count> waits_{};
  /// The share of its strength with which each digit closes.
  std::array<double, 5> efforts_{};
  double greatest_load_ = 0.0;
  double pressure_ = 0.0;
  double jolt_ = 0.0;
  /// The nearest to its target that each joint has come since its digit touched something.
  JointAngles ground_gained_{};
};

/// The link of one bone, given that of its hand's wrist and first chain.
Link link_of(const Link& base, Bone bone);

}  // namespace prehend
