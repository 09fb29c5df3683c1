#pragma once

#include <span>

#include "hand/kinematics.hpp"

// Peña Pitarch 2007, chapter 3.

namespace prehend {

/// One digit's angles in radians, from its root. Those past its count are 0.
using DigitAngles = std::array<double, 6>;

/// One digit of a right hand as a Denavit-Hartenberg chain, out to the end of its skin. The table
/// is derived from the hand's own axes, and for the index and middle fingers is the thesis's.
struct FingerChain {
  /// Turns by `theta` plus the angle about Z, goes `d` along Z and `a` along X, and turns by
  /// `alpha` about X.
  struct Row {
    double theta;
    double d;
    double a;
    double alpha;
  };

  /// In the wrist's frame.
  struct Posed {
    std::array<Hinge, 6> hinges{};
    Vec3 tip{0.0};

    /// A column of the Jacobian.
    [[nodiscard]] Vec3 velocity(std::size_t joint) const {
      return glm::cross(hinges[joint].axis, tip - hinges[joint].origin);
    }
  };

  FingerChain(Anatomy anatomy, Digit which);

  [[nodiscard]] Posed pose(const DigitAngles& angles) const;
  [[nodiscard]] DigitAngles clamped(DigitAngles angles) const;
  /// Jᵀf: what a force on the tip, in the wrist's frame, does about each joint (N·m).
  [[nodiscard]] DigitAngles torques(const DigitAngles& angles, const Vec3& force) const;
  [[nodiscard]] std::span<const std::string_view> joint_names() const;
  /// Table 3.3.
  [[nodiscard]] DigitAngles neutral() const;
  /// Tables 2.4 and 2.5. They give no range for the arch.
  void use_thesis_limits();

  Digit digit;
  std::size_t count;
  /// Frame 0, in the wrist's.
  Pose base;
  std::array<Row, 6> rows{};
  std::array<AngleRange, 6> limits{};
};

}  // namespace prehend
