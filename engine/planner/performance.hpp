#pragma once

#include "planner/target.hpp"

namespace prehend {

/// A simulation, and the motion of one hand that has brought it to where it is. A copy goes on as
/// it would.
class Performance {
 public:
  /// The simulation has been stepped so often with no hand.
  Performance(SimulationState simulation, Side side, std::size_t steps)
      : simulation_{std::move(simulation)}, side_{side}, motion_(steps) {}

  [[nodiscard]] const SimulationState& simulation() const { return simulation_; }
  [[nodiscard]] const std::vector<Plan::Step>& motion() const { return motion_; }
  /// Where the hand will be once its strokes have ended. None until it is shown.
  [[nodiscard]] const std::optional<HandPose>& goal() const { return goal_; }

  /// Begins a stroke of least jerk, on top of those that are under way, and plays `share` of it. A
  /// hand that is not shown appears there.
  void stroke(const HandPose& goal, double seconds, double share = 1.0);
  /// The same, as briskly as a person would.
  void move(const Pose& wrist, double share = 1.0);
  void play(double seconds);

 private:
  struct Stroke {
    HandPose from;
    HandPose to;
    double seconds;
    double elapsed = 0.0;
  };

  SimulationState simulation_;
  Side side_;
  std::vector<Plan::Step> motion_;
  std::optional<HandPose> goal_;
  std::vector<Stroke> strokes_;
};

/// Seconds that a person would take to move the wrist so.
double brisk_time(const Pose& from, const Pose& to);

}  // namespace prehend
