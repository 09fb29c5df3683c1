#include "input/vr_readings.hpp"

#include "scene/checks.hpp"

namespace prehend {

std::optional<TrackedJoints> sound_joints(const VrHandReading& reading) {
  return reading.joints && !check(HandInput{*reading.joints}) ? plausible_joints(*reading.joints)
                                                              : std::nullopt;
}

}  // namespace prehend
