#pragma once

#include <functional>

#include "commands/replay.hpp"
#include "input/timeline.hpp"

namespace prehend {

/// Shows a replay until it is over or the window is closed, and returns once all of it has been
/// run. `run_step` adds the next step to the timeline, and is false at the end. It is called on
/// another thread, as fast as it goes, so that the plots and the outputs do not wait for the
/// viewer.
void watch_replay(const ReplayOptions& options, double volume,
                  const std::function<bool(Timeline&)>& run_step);

}  // namespace prehend
