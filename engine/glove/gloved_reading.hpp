#pragma once

#include "glove/glove.hpp"
#include "input/vr_readings.hpp"

namespace prehend {

struct WristPlace {
  WristSource kind;
  /// Before the mounting offset.
  Pose pose;
};

/// From a tracker if there is one, or else a controller, or else the headset's cameras.
std::optional<WristPlace> find_wrist(const VrHandReading& reading, const Anatomy& anatomy);

/// The reading with the glove's fingers in it. Its stick and its A and menu buttons are added
/// to the controller's.
VrHandReading with_glove(const VrHandReading& reading, const Glove& glove, const WristPlace& wrist);

}  // namespace prehend
