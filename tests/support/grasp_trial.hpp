#pragma once

#include "hand/kinematics.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

enum class Approach { from_the_side, on_the_palm, pinch };

/// A right hand, one object and what it stands on, and a motion for the hand: close, lift, hold
/// still, turn upside down, shake at 2 g, and hold still again. The object is the scene's first.
class GraspTrial {
 public:
  /// Seconds at which the stages begin.
  static constexpr double lifting = 1.4;
  static constexpr double holding = 2.8;

  /// The object's position is taken for that of its origin when it stands on (0, 0, 0).
  GraspTrial(const SceneObject& object, Approach approach, double holding_time);

  [[nodiscard]] double turning() const { return holding + holding_time_; }
  [[nodiscard]] double end() const { return turning() + 3.8; }

  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const std::string& name() const { return scene_.objects.front().name; }
  [[nodiscard]] bool is_power_grasp() const { return approach_ != Approach::pinch; }

  [[nodiscard]] Pose wrist_at(double time) const;
  [[nodiscard]] double closure_at(double time) const;
  [[nodiscard]] HandInput input(const Pose& wrist, double closure) const;
  [[nodiscard]] HandInput input_at(double time) const {
    return input(wrist_at(time), closure_at(time));
  }
  /// The same, for engines that take angles.
  [[nodiscard]] HandPose pose_at(double time) const;

 private:
  Scene scene_;
  Approach approach_;
  double holding_time_;
  Anatomy anatomy_ = make_anatomy(Side::right, {});
  Pose start_;
  double open_closure_ = 0.0;
};

/// Balls, boxes and cylinders of 15 to 90 mm and of 5 g to 2 kg.
std::vector<GraspTrial> primitive_trials(double holding_time);
/// The scans that are no more than 90 mm across where they are held, at their listed masses.
std::vector<GraspTrial> scan_trials(double holding_time);
/// The primitives, and the scans if they are there.
std::vector<GraspTrial> available_trials(double holding_time);

/// Takes a trial's figures from the poses of each frame. Lengths are in metres.
class GraspMeter {
 public:
  explicit GraspMeter(const GraspTrial& trial);

  void add(double time, const Pose& wrist, const Pose& object);

  /// The object's centre left the hand, or never rose with it.
  [[nodiscard]] bool dropped() const { return dropped_; }
  /// How far the centre moved in the hand while held still, and the most that it did in a frame.
  [[nodiscard]] double creep() const { return creep_; }
  [[nodiscard]] double jitter() const { return jitter_; }
  /// The farthest that it moved in the hand while turned and shaken.
  [[nodiscard]] double slip() const { return slip_; }

 private:
  double turning_;
  Vec3 centre_;
  Vec3 when_closed_{0.0};
  Vec3 when_still_{0.0};
  Vec3 when_turned_{0.0};
  Vec3 last_{0.0};
  bool dropped_ = false;
  double creep_ = 0.0;
  double jitter_ = 0.0;
  double slip_ = 0.0;
};

/// How deep the drawn skin of the right hand lies in the drawn triangles of an object.
double skin_depth(const Simulation& simulation, std::size_t object);

}  // namespace prehend
