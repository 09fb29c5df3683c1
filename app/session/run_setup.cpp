#include "session/run_setup.hpp"

#include <fmt/format.h>

#include "files/image_file.hpp"
#include "files/text_file.hpp"
#include "io/table_scene.hpp"
#include "render/offscreen.hpp"
#include "session/console.hpp"

namespace prehend {

namespace fs = std::filesystem;

namespace {

void check_scene_files(std::span<const fs::path> files) {
  for (const fs::path& file : files) {
    const std::string extension = lower_case(file.extension().string());
    if (extension == ".jsonl") {
      throw file_error(file, 0, "this is a recording; run it with 'prehend replay'");
    }
    if (extension == ".toml" && files.size() > 1) {
      throw file_error(file, 0, "a scene is opened alone; list the other models in it");
    }
    if (std::error_code ignored; extension.empty() && !fs::exists(file, ignored)) {
      const bool is_demo = std::count(demo_names.begin(), demo_names.end(), file.string()) > 0;
      throw file_error(file, 0,
                       is_demo
                           ? "there is no such file; for the built-in scene, put --demo before it"
                           : "there is no such file or command; see 'prehend --help'");
    }
  }
}

}  // namespace

SceneSource scene_source(const RunOptions& options, SceneSource usual) {
  if (options.demo && !options.scene.empty()) {
    throw InputError{
        fmt::format("give either --demo or a file ('{}'); quote a name that has spaces",
                    options.scene.front().string())};
  }
  check_scene_files(options.scene);
  if (options.demo || !options.scene.empty()) {
    usual.demo = options.demo;
    usual.files.clear();
    for (const fs::path& file : options.scene) {
      usual.files.push_back({file});
    }
  }
  usual.hand_model = options.hand_model ? FileReference{*options.hand_model} : usual.hand_model;
  usual.avatar_model =
      options.avatar_model ? FileReference{*options.avatar_model} : usual.avatar_model;
  usual.has_avatar = usual.has_avatar || options.has_avatar;
  return usual;
}

Settings replay_settings(const RunOptions& options, const SettingsChange& recorded) {
  Settings settings =
      options.settings ? load_settings(*options.settings) : Settings{changed({}, recorded)};
  settings.simulation.threads = options.threads;
  return settings;
}

void check_outputs(std::initializer_list<std::optional<fs::path>> outputs,
                   std::vector<fs::path> inputs) {
  std::error_code ignored;
  for (const std::optional<fs::path>& output : outputs) {
    if (!output || fs::is_other(*output, ignored)) {
      continue;
    }
    for (const fs::path& other : inputs) {
      if (fs::weakly_canonical(fs::absolute(other, ignored), ignored) ==
          fs::weakly_canonical(fs::absolute(*output, ignored), ignored)) {
        throw file_error(*output, 0,
                         "this file is named twice, and would be overwritten; give the "
                         "output a name of its own");
      }
    }
    inputs.push_back(*output);
  }
}

void warn_unless_named(const std::optional<fs::path>& file, std::string_view extension) {
  if (file && file->has_extension() && lower_case(file->extension().string()) != extension) {
    report("warning",
           fmt::format("{}: it is written as {}, whatever its name", file->string(), extension));
  }
}

std::optional<OutputFile> open_output(const std::optional<fs::path>& file) {
  return file ? std::optional<OutputFile>{std::in_place, *file} : std::nullopt;
}

void apply_view_flags(const RunOptions& options, Preferences& preferences) {
  preferences.show_contacts = preferences.show_contacts || options.show_contacts;
  preferences.show_contact_map = preferences.show_contact_map || options.show_contact_map;
  preferences.show_pieces = preferences.show_pieces || options.show_pieces;
  preferences.quality = options.quality.value_or(preferences.quality);
  preferences.hand_look = options.hand_look.value_or(preferences.hand_look);
}

ViewOptions view_options_of(const Preferences& preferences, const DrivenSimulation& run) {
  return {.show_pieces = preferences.show_pieces,
          .hand_look = preferences.hand_look,
          .contact_map = preferences.show_contact_map ? &run.contact_map() : nullptr};
}

Preferences flagged_preferences(const RunOptions& options) {
  Preferences preferences;
  apply_view_flags(options, preferences);
  return preferences;
}

void apply_camera_flag(const RunOptions& options, OrbitCamera& camera) {
  if (options.camera.size() >= 2) {
    camera.yaw = options.camera[0] * degree;
    camera.pitch = options.camera[1] * degree;
  }
  if (options.camera.size() == 3) {
    camera.distance = options.camera[2];
    camera.zoom(1.0);
  }
}

OrbitCamera first_camera(const Simulation& simulation, const RunOptions& options) {
  // With room for the hand beside the objects, and for lifting them.
  Bounds bounds = home_bounds(simulation);
  if (!bounds.empty()) {
    bounds.add(Vec3{bounds.centre().x, bounds.low.y + 0.2, bounds.centre().z}, 0.0);
  }
  OrbitCamera camera = camera_on(simulation, bounds.empty() ? action_bounds(simulation) : bounds);
  camera.distance = std::max(camera.distance, 0.9);
  apply_camera_flag(options, camera);
  return camera;
}

std::optional<OutputFile> open_screenshot(const WindowOptions& options) {
  const RunOptions& run = options.run;
  std::vector<fs::path> inputs = run.scene;
  for (const std::optional<fs::path>& file : {run.hand_model, run.avatar_model, options.rules}) {
    inputs.insert(inputs.end(), file ? 1 : 0, file.value_or(""));
  }
  check_outputs({run.trace, run.screenshot, options.record, run.settings}, inputs);
  warn_unless_named(run.screenshot, ".png");
  return open_output(run.screenshot);
}

DeviceRequest device_request(const RunOptions& options) {
  DeviceRequest request;
  if (options.validate) {
    request.validation_listener = [](std::string_view message) { report("validation", message); };
  }
  return request;
}

std::string offscreen_png(const DrivenSimulation& run, const RunOptions& options) {
  const Simulation& simulation = run.simulation();
  OrbitCamera camera = camera_on(simulation, action_bounds(simulation));
  apply_camera_flag(options, camera);
  const Device device{device_request(options)};
  return encode_png(
      Offscreen{device, {options.size[0], options.size[1]}, flagged_preferences(options).quality}
          .draw(simulation.scene(), capture(simulation, options.show_contacts), camera,
                view_options_of(flagged_preferences(options), run)));
}

}  // namespace prehend
