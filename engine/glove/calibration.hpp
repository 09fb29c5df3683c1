#pragma once

#include <filesystem>

#include "glove/reading.hpp"

namespace prehend {

/// The last four are the thumb's tip on each fingertip.
enum CalibrationPose : std::size_t {
  open_hand,
  fist,
  spread_hand,
  first_touch,
  calibration_pose_count = first_touch + all_fingers.size()
};

constexpr std::size_t touch_of(Digit finger) {
  return first_touch + static_cast<std::size_t>(finger - index_finger);
}

using CalibrationPoses = std::array<std::optional<GloveReading>, calibration_pose_count>;

/// What places a gloved hand's wrist.
enum WristSource : std::size_t {
  by_mouse,
  by_controller,
  by_tracker,
  by_camera,
  wrist_source_count
};
inline constexpr std::array<std::string_view, wrist_source_count> wrist_source_names{
    "mouse", "controller", "tracker", "camera"};

struct Calibration {
  /// What the glove read in each pose.
  CalibrationPoses poses{};
  /// The wrist, in the frame where each source alone would put it.
  std::array<Pose, wrist_source_count> mounts{};
};

/// Throws `InputError`.
Calibration load_calibration(const std::filesystem::path& file);

/// Makes the file's folder if it must.
void save_calibration(const std::filesystem::path& file, const Calibration& calibration);

}  // namespace prehend
