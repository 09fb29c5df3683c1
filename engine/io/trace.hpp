#pragma once

#include <string>

#include "prehend/simulation.hpp"

namespace prehend {

/// These end with a line break.
std::string trace_header();
std::string trace_line(double time, const Simulation& simulation);

}  // namespace prehend
