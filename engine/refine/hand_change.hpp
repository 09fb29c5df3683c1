#pragma once

#include "refine/capture.hpp"

namespace prehend {

/// A small rigid motion of a hand, about its pivot.
struct WristChange {
  Vec3 shift{0.0};
  /// A rotation vector.
  Vec3 turn{0.0};

  [[nodiscard]] Pose about(const Vec3& pivot) const {
    const Quat rotation = from_rotation_vector(turn);
    return {pivot + shift - rotation * pivot, rotation};
  }
};

/// What is done to one frame's hand.
struct HandChange {
  Pose motion;
  /// Added to its angles.
  JointAngles bends{};
};

/// In the same form. Tracked joints are turned about one another, so their bones keep their
/// lengths.
HandInput changed(const HandInput& input, const CapturedHand& fitted, const HandChange& change);

/// Metres, for each fingertip that the input gives.
std::vector<double> fingertip_moves(const HandInput& before, const HandInput& after,
                                    const Anatomy& anatomy);

}  // namespace prehend
