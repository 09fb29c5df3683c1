#pragma once

#include "commands/flags.hpp"
#include "session/run_options.hpp"

// The flags of what runs a scene.

namespace prehend {

void add_scene_options(CLI::App& command, RunOptions& options);
/// For a command that takes a recording.
void add_scene_files(CLI::App& command, RunOptions& options);
void add_window(CLI::App& program, WindowOptions& options);
void add_replay(CLI::App& program, Job& job);

}  // namespace prehend
