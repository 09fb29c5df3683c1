#pragma once

#include <array>
#include <cstddef>
#include <variant>

#include "prehend/pose.hpp"

namespace prehend {

enum class Side { left, right };

/// Metres: from the wrist's crease to the middle fingertip, and across the knuckles.
struct HandSize {
  double length = 0.19;
  double breadth = 0.09;
};

/// Thumb to little finger, from 0 (open) to 1 (closed). Closing all five makes a power grasp.
using Curls = std::array<double, 5>;

/// q1 to q25 of Peña Pitarch's hand, in degrees. docs/hand.md lists them.
using AnglesInDegrees = std::array<double, 25>;

/// The joints of XR_EXT_hand_tracking, in its order and with its axes.
inline constexpr std::size_t hand_joint_count = 26;

/// Where the user's hand is. A wrist is OpenXR's: -Z toward the fingertips, and +Y out of the back
/// of the hand.
struct HandInput {
  struct Curled {
    Pose wrist;
    Curls curls{};
  };
  struct Angled {
    Pose wrist;
    AnglesInDegrees angles{};
  };

  /// Later releases may add forms.
  std::variant<Curled, Angled> form;

  [[nodiscard]] static HandInput from_curl(const Pose& wrist, const Curls& curls) {
    return {Curled{wrist, curls}};
  }
  [[nodiscard]] static HandInput from_angles(const Pose& wrist, const AnglesInDegrees& angles) {
    return {Angled{wrist, angles}};
  }
};

}  // namespace prehend
