#pragma once

#include <string>

#include "prehend/simulation.hpp"

namespace prehend {

enum class TraceDetail { poses, contacts };

/// These end with a line break.
std::string trace_header();
std::string trace_line(double time, const Simulation& simulation,
                       TraceDetail detail = TraceDetail::poses);

}  // namespace prehend
