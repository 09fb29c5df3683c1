#pragma once

#include "refine/hand_change.hpp"

namespace prehend {

/// The numbers that the search chooses for one hand. Each is in units of a modest change, and all
/// zeros change nothing.
struct HandAdjustment {
  /// Where each group of numbers begins.
  enum Group : std::size_t {
    shift = 0,
    turn = shift + 3,
    /// These two fade as the hand takes hold.
    approach_shift = turn + 3,
    opening = approach_shift + 3,
    /// These come in as it does: one for all the digits, and three for each.
    squeeze,
    digits,
    /// How much sooner that is.
    lead = digits + 15,
    count
  };

  std::array<double, count> values{};

  /// At a step of that hand.
  [[nodiscard]] std::pair<WristChange, JointAngles> at(const std::vector<CapturedHand>& hand,
                                                       std::size_t step) const;
};

struct Adjustment {
  PerSide<HandAdjustment> hands;
  /// The share of the tolerance by which an object may stray before the wrist is steered to bring
  /// it back. None for no steering.
  std::optional<double> slack;
};

}  // namespace prehend
