#pragma once

#include "hand/finger_chain.hpp"

// Peña Pitarch 2007, sections 3.6 and 6.2.

namespace prehend {

enum class IkMethod {
  /// Steepest descent and then Newton-Raphson. A finger's arch and middle joint stay where they
  /// start if they can, which leaves as many unknowns as equations.
  newton,
  /// The last joint follows the one before it: by 2/3 in a finger and by 7/5 in the thumb.
  coupled,
  /// The least distance within the limits, by Levenberg and Marquardt's method.
  optimize,
  ccd
};
inline constexpr std::array<std::string_view, 4> ik_method_names{"newton", "coupled", "optimize",
                                                                 "ccd"};

struct IkSolution {
  DigitAngles angles{};
  /// Metres.
  double error = infinity;

  [[nodiscard]] bool reaches() const { return error < 0.1 * millimetre; }
};

/// The pose within the limits that is nearest to the target, which is in the wrist's frame. If the
/// start leads to no solution, others are tried.
IkSolution solve_ik(const FingerChain& chain, const Vec3& target, IkMethod method,
                    const DigitAngles& start, std::size_t other_starts = 32);

/// `optimize` from that start alone. It ends once a step gains less than `precision` (m).
IkSolution nearest_from(const FingerChain& chain, const Vec3& target, const DigitAngles& start,
                        double precision = 1e-10);

/// Spread evenly over the joints' ranges: the `number`th point of a Halton sequence.
DigitAngles spread_angles(const FingerChain& chain, std::size_t number);

}  // namespace prehend
