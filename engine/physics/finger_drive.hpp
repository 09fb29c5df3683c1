#pragma once

#include "hand/anatomy.hpp"

namespace prehend {

/// N·m at an effort and a grip strength of 1.
inline constexpr JointAngles joint_torques{2.2, 2.0, 1.2,  1.2,  0.55,         // thumb
                                           1.0, 1.1, 0.6,  0.25,               // index
                                           1.0, 1.2, 0.65, 0.27,               // middle
                                           3.0, 2.5, 0.9,  1.0,  0.55, 0.23,   // ring
                                           3.0, 2.0, 0.7,  0.75, 0.4,  0.17};  // little

/// Each joint's spring (1/rad) and damper (s/rad) are in proportion to its torque.
inline constexpr double stiffness_per_torque = 4.0;
inline constexpr double damping_per_torque = 0.15;

/// The multiple of those torques with which a load of so many newtons is gripped.
constexpr double effort_for(double load) {
  return std::min(0.2 + 0.35 * load, 5.0);
}

}  // namespace prehend
