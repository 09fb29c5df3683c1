#pragma once

#include "prehend/simulation.hpp"

namespace prehend {

/// How a hand pressed in one step.
struct FingerForces {
  static constexpr std::size_t palm = 5;

  /// N, along the normals: thumb to little finger, and then the palm with its metacarpals.
  std::array<float, 6> normal{};
  /// The share of the friction at hand that is not used, 1 − Σ|tangential| / Σ μ normal: 0 as it
  /// slips. It is over the contacts on what the hand holds, or failing that on all that it touches
  /// with friction.
  std::optional<float> slip_margin;
};

FingerForces finger_forces(const Simulation& simulation, Side side);

}  // namespace prehend
