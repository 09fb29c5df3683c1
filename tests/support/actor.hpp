#pragma once

#include "hand/postures.hpp"
#include "support/scenes.hpp"

namespace prehend {

/// One hand, moved smoothly from pose to pose.
class Actor {
 public:
  Actor(Simulation& simulation, Side side, const Pose& wrist, const JointAngles& angles)
      : simulation_{simulation}, side_{side}, pose_{wrist, angles} {
    set(pose_);
  }

  void go(const Pose& wrist, double seconds) { go({wrist, pose_.angles}, seconds); }
  void shift(const Vec3& offset, double seconds) { go(Pose{offset} * pose_.wrist, seconds); }
  void shape(const JointAngles& angles, double seconds) { go({pose_.wrist, angles}, seconds); }
  /// Along the curl's own path.
  void curl(double from, double to, double seconds) {
    run(simulation_, seconds, [&](double done) {
      set({pose_.wrist, all_curled(glm::mix(from, to, done))});
    });
  }
  void set(const HandPose& pose) {
    pose_ = pose;
    simulation_.set_hand(side_, HandInput::from_angles(pose.wrist, to_degrees(pose.angles)));
  }
  [[nodiscard]] const Pose& wrist() const { return pose_.wrist; }
  [[nodiscard]] HandState state() const { return simulation_.hand(side_).value(); }

  static JointAngles all_curled(double curl) {
    return curl_posture({curl, curl, curl, curl, curl});
  }

 private:
  void go(const HandPose& goal, double seconds) {
    const HandPose start = pose_;
    run(simulation_, seconds, [&](double done) { set(interpolate(start, goal, eased(done))); });
  }

  Simulation& simulation_;
  Side side_;
  HandPose pose_;
};

}  // namespace prehend
