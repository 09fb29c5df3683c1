#pragma once

#include "hand/kinematics.hpp"

namespace prehend {

/// The hand that five curls stand for. The thumb swings round to oppose before it closes, so that
/// it passes behind whatever stands before the palm.
JointAngles curl_posture(const Curls& curls);

/// The curl at which the thumb has swung round, and not yet begun to close.
inline constexpr double widest_thumb_curl = 0.3;

/// Bends the thumb until its tip is at `goal`, and returns how far short it stops.
double reach_with_thumb(const Anatomy& anatomy, JointAngles& angles, const Vec3& goal);

/// The thumb against the index fingertip, from wide open (0) to pressed together (1).
JointAngles pinch_posture(const Anatomy& anatomy, double closure);

/// `near`, with the thumb and as little as may be of the finger moved until their tips meet.
JointAngles touch_posture(const Anatomy& anatomy, const JointAngles& near, Digit finger);

}  // namespace prehend
