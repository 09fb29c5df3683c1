#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "commands.hpp"
#include "console.hpp"
#include "prehend/error.hpp"

namespace prehend {
namespace {

constexpr int cannot_be_done = 1;
constexpr int bad_input = 2;

CLI::Option* add_file(CLI::App& command, const std::string& name,
                      std::optional<std::filesystem::path>& file, const std::string& help) {
  return command
      .add_option_function<std::string>(
          name, [&file](const std::string& path) { file = path; }, help)
      ->type_name("FILE");
}

void add_run_options(CLI::App& command, RunOptions& options) {
  add_file(command, "--trace", options.trace, "Write what is displayed, 90 lines a second");
  add_file(command, "--screenshot", options.screenshot, "Save the last frame as a PNG");
  add_file(command, "--settings", options.settings, "Use this settings file");
  command.add_option("--size", options.size, "The picture's size in pixels (1280,720)")
      ->delimiter(',')
      ->check(CLI::Range(16U, 8192U).description(""))
      ->type_name("W,H");
  command.add_option("--camera", options.camera, "Degrees round and above, and metres away")
      ->delimiter(',')
      ->expected(2, 3)
      ->allow_extra_args(false)
      ->check(CLI::Range(-360.0, 360.0).description(""))
      ->type_name("YAW,PITCH[,DISTANCE]");
  command.add_flag("--show-contacts", options.show_contacts, "Draw contacts and their forces");
  command.add_flag("--show-pieces", options.show_pieces, "Draw the collision shapes");
  command.add_flag("--validate", options.validate, "Run Vulkan's validation layer");
}

void add_window(CLI::App& program, WindowOptions& options) {
  program.add_option("files", options.run.scene, "A scene, or models to stand on a table")
      ->type_name("SCENE.toml | MODEL");
  program.add_flag("--xr", options.in_headset, "Use the headset, through OpenXR");
  add_file(program, "--record", options.record, "Record the hands, for replay");
  program
      .add_option_function<long long>(
          "--frames", [&options](long long frames) { options.frames = frames; },
          "Close after drawing this many frames")
      ->check(CLI::Range(1LL, 1'000'000'000LL).description(""))
      ->type_name("N");
  add_run_options(program, options.run);
}

CLI::App* add_replay(CLI::App& program, ReplayOptions& options) {
  CLI::App* command = program.add_subcommand("replay", "Run a recording, as fast as it can");
  command->add_option("recording", options.recording, "A recording of hands")->required();
  command->add_option("--scene", options.run.scene, "A scene, or a model to stand on a table")
      ->allow_extra_args(false)
      ->type_name("FILE");
  add_file(*command, "--export", options.export_file, "Save the last frame's triangles as an OBJ");
  command->add_flag("--window", options.window, "Watch it, at its own speed");
  add_run_options(*command, options.run);
  return command;
}

CLI::App* add_decompose(CLI::App& program, DecomposeOptions& options) {
  CLI::App* command = program.add_subcommand("decompose", "Cut a model into convex pieces");
  command->add_option("model", options.model, "Any model that Assimp reads")->required();
  command->add_option("-o,--output", options.output, "The OBJ file to write")->required();
  return command;
}

int run(int count, char** arguments) {
  CLI::App program{"Prehend: hands that take hold of things by contact and friction alone.",
                   "prehend"};
  program.set_version_flag("--version", "prehend " PREHEND_VERSION);
  program.footer(
      "Examples:\n"
      "  prehend                                   a table of things to try\n"
      "  prehend --xr                              the same, in a headset\n"
      "  prehend mug.glb --record session.jsonl    your own model, with the hand recorded\n"
      "  prehend replay session.jsonl --scene mug.glb --screenshot last.png");
  WindowOptions window;
  ReplayOptions replay;
  DecomposeOptions decompose;
  const CLI::App* replay_command = add_replay(program, replay);
  const CLI::App* decompose_command = add_decompose(program, decompose);
  const CLI::App* doctor_command = program.add_subcommand(
      "doctor", "Say what was found of Vulkan and OpenXR, and how to mend the rest");
  add_window(program, window);
  program.require_subcommand(0, 1);
  try {
    program.parse(count, arguments);
  } catch (const CLI::ParseError& outcome) {
    return program.exit(outcome) == 0 ? 0 : bad_input;
  }
  if (!program.get_subcommands().empty() && !program.parse_order().empty()) {
    throw InputError{"a command comes first, and its files and options after it"};
  }

  listen_for_interruption();
  if (replay_command->parsed()) {
    run_replay(replay);
  } else if (decompose_command->parsed()) {
    run_decompose(decompose);
  } else if (doctor_command->parsed()) {
    run_doctor();
  } else if (window.in_headset) {
    run_headset(window);
  } else {
    run_window(window);
  }
  return 0;
}

}  // namespace
}  // namespace prehend

int main(int count, char** arguments) {
  try {
    return prehend::run(count, arguments);
  } catch (const prehend::InputError& failure) {
    prehend::report("error", failure.what());
    return prehend::bad_input;
  } catch (const std::exception& failure) {
    prehend::report("error", failure.what());
    return prehend::cannot_be_done;
  }
}
