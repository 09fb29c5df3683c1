#pragma once

#include <span>

#include "solver/problem.hpp"

// Bodies rebound from each other before the rest of a problem is solved. In each round the contacts
// that are closing fast rebound together, and the others wait, so that an impact passes along a row
// (Smith, Kaufman, Vouga, Tamstorf and Grinspun's generalised reflections). No round adds energy.
// What is left after the last is absorbed.

namespace prehend {

/// One whose surfaces are together.
struct ClosedContact {
  std::size_t term;
  double restitution;
};

/// m/s. A rebound that would be slower is left out, so that things come to rest.
inline constexpr double least_rebound = 0.04;

inline int most_impact_rounds(const Problem& problem) {
  return 8 + static_cast<int>(std::min<std::size_t>(problem.rigids.size(), 200));
}

}  // namespace prehend
