#include "commands/run_flags.hpp"

#include "commands/replay.hpp"
#include "io/table_scene.hpp"
#include "scene/checks.hpp"

namespace prehend {
namespace {

void add_run_options(CLI::App& command, RunOptions& options) {
  add_scene_options(command, options);
  add_file(command, "--trace", options.trace, "Write what is displayed, 90 lines a second");
  add_file(command, "--screenshot", options.screenshot, "Save the last frame as a PNG");
  add_numbers(
      command, "--size", "W,H", "The picture's size in pixels (1280,720)",
      [&size = options.size](Numbers numbers) {
        if (std::min(numbers[0], numbers[1]) < 16.0 || std::max(numbers[0], numbers[1]) > 8192.0) {
          throw CLI::ValidationError{"--size", "each side is from 16 to 8192"};
        }
        size = {static_cast<unsigned>(numbers[0]), static_cast<unsigned>(numbers[1])};
      });
  add_numbers(command, "--camera", "YAW,PITCH,...",
              "Degrees round and above, and perhaps metres away",
              [&camera = options.camera](Numbers numbers) {
                if (numbers.size() != 2 && numbers.size() != 3) {
                  throw CLI::ValidationError{"--camera", "give YAW,PITCH or YAW,PITCH,DISTANCE"};
                }
                camera.assign(numbers.begin(), numbers.end());
              });
  command.add_flag("--show-contacts", options.show_contacts, "Draw contacts and their forces");
  command.add_flag("--show-contact-map", options.show_contact_map,
                   "Draw where and how hard things were touched");
  command.add_flag("--show-pieces", options.show_pieces, "Draw the collision shapes");
  add_word(command, "--quality", quality_names, "Of the shading",
           [&options](std::size_t place) { options.quality = static_cast<Quality>(place); });
  add_word(command, "--hand-look", hand_look_names, "A skin tone, or a glove",
           [&options](std::size_t place) { options.hand_look = static_cast<HandLook>(place); });
  command.add_flag("--validate", options.validate, "Run Vulkan's validation layer");
  command.add_option("--threads", options.threads, "For large scenes (one a core, up to 4)")
      ->check(CLI::Range(1U, most_threads).description(""))
      ->type_name("N");
}

}  // namespace

void add_scene_options(CLI::App& command, RunOptions& options) {
  add_choice(command, "--demo", options.demo, demo_names, "A built-in scene");
  add_file(command, "--hand-model", options.hand_model, "A rigged hand, or a mapping file for one");
  command.add_flag("--avatar", options.has_avatar, "Give the hands a body");
  add_file(command, "--avatar-model", options.avatar_model, "A rigged humanoid for that body");
  add_file(command, "--settings", options.settings, "Use this settings file");
}

void add_scene_files(CLI::App& command, RunOptions& options) {
  add_paths(command, "--scene", options.scene,
            "A scene or a model, in place of the recording's own")
      ->allow_extra_args(false)
      ->type_name("FILE");
}

void add_window(CLI::App& program, WindowOptions& options) {
  add_paths(program, "files", options.run.scene, "A scene, or models to stand on a table")
      ->type_name("SCENE.toml | MODEL");
  program.add_flag("--xr", options.in_headset, "Use the headset, through OpenXR");
  program.add_flag("--no-mirror", options.has_no_mirror, "No desktop window")->needs("--xr");
  program
      .add_option("--render-scale", options.render_scale,
                  "Of each side of the headset's picture (1)")
      ->check(finite_within(least_render_scale, most_render_scale))
      ->needs("--xr")
      ->type_name("X");
  program
      .add_flag_function(
          "--passthrough,!--no-passthrough",
          [&options](std::int64_t count) { options.passthrough = count > 0; },
          "Show the real room behind the scene")
      ->needs("--xr");
  add_file(program, "--record", options.record, "Record all that you do, for replay");
  program
      .add_option("--glove", options.gloves,
                  "A data glove, once for each hand; see 'prehend glove --help'")
      ->allow_extra_args(false)
      ->type_name("SPEC");
  add_file(program, "--rules", options.rules, "Rows to add to the planner's decision table");
  add_frames(program, options.frames, "Close after drawing this many frames");
  add_run_options(program, options.run);
}

void add_replay(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "replay", "Run a recording, as fast as it can",
                  "replay lift.jsonl --scene kitchen.toml --trace trace.jsonl", run_replay);
  add_path(*command, "recording", options.recording, "A recording")->required();
  add_scene_files(*command, options.run);
  add_file(*command, "--export", options.export_file,
           "Save all of it as a .glb, or the last frame as an .obj");
  command
      ->add_flag("--no-contact-map", options.omits_contact_map,
                 "Leave the marks of touch out of a .glb")
      ->needs("--export");
  add_file(*command, "--movie", options.movie, "Save all of it as an animated GIF");
  add_file(*command, "--sound", options.sound, "Save what is heard as a WAV");
  command->add_flag("--window", options.window, "Watch it, with a timeline and plots");
  command->add_flag("--paused", options.is_paused, "Start paused, and stay open at the end")
      ->needs("--window");
  add_run_options(*command, options.run);
  command->add_flag("--contacts", options.traces_contacts, "Add each hand's forces to the trace")
      ->needs("--trace");
}

}  // namespace prehend
