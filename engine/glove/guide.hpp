#pragma once

#include <vector>

#include "glove/calibration.hpp"

namespace prehend {

/// Leads the user through the poses by a countdown, since a gloved hand cannot press a key. It
/// keeps each sensor's median over the last third of each count.
class CalibrationGuide {
 public:
  static constexpr double usual_seconds = 4.0;

  explicit CalibrationGuide(double seconds_a_pose = usual_seconds)
      : seconds_a_pose_{seconds_a_pose}, time_left_{seconds_a_pose} {}

  /// `reading` is the newest since the last call, if any came. A pose in whose last third none
  /// comes is asked for again.
  void advance(const std::optional<GloveReading>& reading, double seconds);

  [[nodiscard]] bool is_done() const { return pose_ == calibration_pose_count; }
  /// Such as "2 of 7: make a fist".
  [[nodiscard]] std::string instruction() const;
  [[nodiscard]] double time_left() const { return time_left_; }
  [[nodiscard]] double progress() const { return 1.0 - time_left_ / seconds_a_pose_; }
  [[nodiscard]] const CalibrationPoses& poses() const { return poses_; }

 private:
  double seconds_a_pose_;
  double time_left_;
  std::size_t pose_ = 0;
  std::vector<GloveReading> samples_;
  CalibrationPoses poses_{};
};

}  // namespace prehend
