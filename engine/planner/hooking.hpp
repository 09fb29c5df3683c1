#pragma once

#include "planner/candidate.hpp"
#include "planner/handle_loop.hpp"

namespace prehend {

/// With fingers through the loop and the thumb on top of the handle, the likeliest first.
std::vector<Candidate> hooked_grasps(const Target& target, const HandleLoop& loop,
                                     const Decision& decision);

}  // namespace prehend
