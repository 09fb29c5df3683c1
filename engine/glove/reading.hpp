#pragma once

#include <bitset>
#include <string>

#include "hand/anatomy.hpp"

namespace prehend {

/// What a sensor on a digit measures. A thumb has no middle joint.
enum class Measure : std::size_t {
  /// The whole digit's bend.
  curl,
  /// The metacarpal: for the thumb, how far it has swung round.
  base,
  knuckle,
  middle,
  last,
  /// The digit's own sideways angle, straight at half of the range.
  splay,
  /// The angle to the next digit toward the little finger.
  gap
};
inline constexpr std::size_t measure_count = 7;

/// The digits' sensors come first; `sensor_of` gives them.
enum Sensor : std::size_t {
  palm_arch = 5 * measure_count,
  wrist_pitch,
  wrist_yaw,
  wrist_roll,
  stick_x,
  stick_y,
  trigger_travel,
  sensor_count
};

constexpr Sensor sensor_of(Digit digit, Measure measure) {
  return static_cast<Sensor>(digit * measure_count + static_cast<std::size_t>(measure));
}

/// Such as "index_knuckle".
const std::array<std::string, sensor_count>& sensor_names();

/// A value for each sensor that the glove has.
using SensorValues = std::array<std::optional<double>, sensor_count>;

enum Button : std::size_t {
  stick_button,
  trigger_button,
  a_button,
  b_button,
  grab_button,
  pinch_button,
  menu_button,
  calibrate_button,
  button_count
};
inline constexpr std::array<std::string_view, button_count> button_names{
    "stick", "trigger", "a", "b", "grab", "pinch", "menu", "calibrate"};

struct SensorRange {
  double least = 0.0;
  double most = 1.0;

  [[nodiscard]] double level(double value) const { return (value - least) / (most - least); }
};

/// One report of one glove, as it came.
struct GloveReading {
  SensorValues values{};
  SensorRange range{};
  /// For gloves that send bones: each one's rotation from its parent, at the place of the sensor
  /// for its joint. The frame is that of a right wrist, whichever hand it is.
  std::array<std::optional<Quat>, palm_arch> rotations{};
  std::bitset<button_count> buttons;
  /// If the glove says.
  std::optional<Side> side;
};

}  // namespace prehend
