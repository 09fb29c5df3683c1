#pragma once

#include "files/output_file.hpp"
#include "input/driven_simulation.hpp"
#include "input/orbit_camera.hpp"
#include "io/scene_source.hpp"
#include "io/settings_file.hpp"
#include "render/device.hpp"
#include "render/scene_view.hpp"
#include "session/run_options.hpp"

// What the options of a run stand for.

namespace prehend {

/// What the options leave unsaid is as in `usual`. Throws `InputError`.
SceneSource scene_source(const RunOptions& options, SceneSource usual);
/// For a recording that began with `recorded`. The user's saved settings are not read, since the
/// same files must give the same trace anywhere.
Settings replay_settings(const RunOptions& options, const SettingsChange& recorded);

/// Throws `InputError` if an output is named twice, or is one of the inputs.
void check_outputs(std::initializer_list<std::optional<std::filesystem::path>> outputs,
                   std::vector<std::filesystem::path> inputs);

/// For an output that has one format, whatever its name.
void warn_unless_named(const std::optional<std::filesystem::path>& file,
                       std::string_view extension);

/// Made at the start of a run, so that a path that cannot be written is found before the work.
std::optional<OutputFile> open_output(const std::optional<std::filesystem::path>& file);

void apply_view_flags(const RunOptions& options, Preferences& preferences);
/// The defaults, with those flags.
Preferences flagged_preferences(const RunOptions& options);
ViewOptions view_options_of(const Preferences& preferences, const DrivenSimulation& run);
void apply_camera_flag(const RunOptions& options, OrbitCamera& camera);

/// What a window or a movie starts by showing.
OrbitCamera first_camera(const Simulation& simulation, const RunOptions& options);

/// Checks all of a live run's outputs, and opens the one that is written last.
std::optional<OutputFile> open_screenshot(const WindowOptions& options);

/// With the validation layer reporting to standard error, if it was asked for.
DeviceRequest device_request(const RunOptions& options);

/// The moment as a PNG, drawn with no window.
std::string offscreen_png(const DrivenSimulation& run, const RunOptions& options);

}  // namespace prehend
