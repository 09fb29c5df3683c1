#pragma once

#include <optional>

#include "grip/drive.hpp"
#include "grip/intent.hpp"

// Tracked fingertips often stop on an edge or a shoulder, where a squeeze would only drive the
// object out. These move the displayed ones on, to where they face each other.

namespace prehend {

/// The object between the digits, and what the grip has made of it.
struct GraspTarget {
  const SensedObject& object;
  const Opposition& opposition;
  const Intent& intent;
};

/// Slides each fingertip over the surface, away from the digit that it opposes.
class DigitSeating {
 public:
  /// The tracked angles, with the fingertips moved by less than `reach`.
  JointAngles aim(const Anatomy& anatomy, const Observation& observed,
                  const std::optional<GraspTarget>& target, double reach);

  /// For a thin thing on a table: brings the fingertips of the `aimed` hand to that, so that their
  /// nails meet its rim and do not press so hard as to splay. Gives the wrist's part of the move.
  Vec3 lay_on_bed(const Anatomy& anatomy, const Observation& observed, const SensedObject& object,
                  const HandPose& aimed);

 private:
  /// In the wrist's frame.
  std::array<Vec3, 5> offsets_{};
};

/// Where the wrist is to be at the end of the frame, from the tracked one: deeper round the object,
/// centred on it, and out of it as far as the `joints` leave the hand inside. `shift` is where it
/// is.
Vec3 seat_wrist(const Observation& observed, const std::optional<GraspTarget>& target,
                const JointDrives& joints, bool holds, const Vec3& shift, double reach);

}  // namespace prehend
