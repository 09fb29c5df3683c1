#pragma once

#include "hand/kinematics.hpp"

namespace prehend {

/// The hand that five curls stand for. The thumb swings round to oppose before it closes, so that
/// it passes behind whatever stands before the palm.
JointAngles curl_posture(const Curls& curls);

/// The thumb against the index and middle fingertips, from wide open (0) to pressed together (1).
JointAngles pinch_posture(const Anatomy& anatomy, double closure);

}  // namespace prehend
