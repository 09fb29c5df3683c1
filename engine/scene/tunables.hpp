#pragma once

#include <array>
#include <string_view>

#include "prehend/settings.hpp"

namespace prehend {

/// One number of the settings, as files, panels and checks see it.
struct Tunable {
  std::string_view section;
  std::string_view key;
  const char* label;
  const char* unit;
  double least;
  double most;
  double* value;
};

inline constexpr double most_friction = 10.0;

std::array<Tunable, 11> tunables_of(SimulationSettings& settings);

}  // namespace prehend
