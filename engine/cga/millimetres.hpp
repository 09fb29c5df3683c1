#pragma once

#include "cga/euclid.hpp"

namespace prehend {

/// For source files that are full of lengths.
inline constexpr double mm = millimetre;

}  // namespace prehend
