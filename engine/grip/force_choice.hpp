#pragma once

#include <span>

#include "grip/six.hpp"

// The grasp map G takes the contacts' forces to the wrench on the object.

namespace prehend {

struct PadContact {
  /// From the point about which torques are taken.
  Vec3 arm{0.0};
  /// Into the object.
  Vec3 normal{unit_y};
  double friction = 0.0;
  /// m. The lever with which friction also resists twisting about the normal.
  double patch = 0.0;
  /// N, with which it would press if that upset nothing.
  double preload = 0.0;
  /// The result, on the object.
  Vec3 force{0.0};
};

/// Finds the forces nearest to the preloads that lie in the friction cones and sum to `wrench`.
/// Where none do, it gives up the part of the wrench that would take forces of more than about
/// nine times its size. `multiplier` is the first guess at the dual solution, and then that.
void choose_forces(std::span<PadContact> contacts, const Six& wrench, Six& multiplier);

/// Takes from the forces the least that leaves them in balance, so that they would move nothing.
/// Each contact gives in proportion to its preload.
void keep_internal_part(std::span<PadContact> contacts);

}  // namespace prehend
