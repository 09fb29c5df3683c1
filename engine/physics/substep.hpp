#pragma once

#include "physics/body.hpp"

namespace prehend {

/// The time step, as the formulas write it.
inline constexpr double h = substep_time;

}  // namespace prehend
