#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "commands.hpp"
#include "console.hpp"
#include "glove/guide.hpp"
#include "io/table_scene.hpp"
#include "prehend/error.hpp"

namespace prehend {
namespace {

/// What the command line asks for.
using Job = std::function<void()>;

constexpr int cannot_be_done = 1;
constexpr int bad_input = 2;

/// CLI11's own range lets "nan" through.
CLI::Validator finite_within(double least, double most) {
  return {[=](const std::string& text) {
            double value = 0.0;
            return CLI::detail::lexical_cast(text, value) && value >= least && value <= most
                       ? ""
                       : fmt::format("'{}' is not a number from {} to {}", text, least, most);
          },
          ""};
}

CLI::Option* add_file(CLI::App& command, const std::string& name,
                      std::optional<std::filesystem::path>& file, const std::string& help) {
  return command
      .add_option_function<std::string>(
          name, [&file](const std::string& path) { file = path; }, help)
      ->type_name("FILE");
}

/// One of `names`, in any letter case, as its place among them.
template <typename Value>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Value& value,
                        std::span<const std::string_view> names, const std::string& help) {
  const std::vector<std::string> words{names.begin(), names.end()};
  return command
      .add_option_function<std::string>(
          name,
          [&value, words](const std::string& word) {
            value = Value(static_cast<std::size_t>(std::find(words.begin(), words.end(), word) -
                                                   words.begin()));
          },
          help)
      ->transform(CLI::IsMember(words, CLI::ignore_case))
      ->type_name("");
}

using Numbers = std::span<const double>;

/// As many numbers, between commas, as `shape` has. `take` gets them each time that it is given.
CLI::Option* add_numbers(CLI::App& command, const std::string& name, const std::string& shape,
                         const std::string& help, const std::function<void(Numbers)>& take) {
  const auto read = [=](const CLI::results_t& texts) {
    for (const std::string& text : texts) {
      const std::vector<std::string> words = CLI::detail::split(text, ',');
      std::vector<double> numbers(words.size());
      bool is_sound = std::ssize(words) == std::count(shape.begin(), shape.end(), ',') + 1;
      for (std::size_t i = 0; is_sound && i < words.size(); ++i) {
        is_sound = CLI::detail::lexical_cast(CLI::detail::trim_copy(words[i]), numbers[i]) &&
                   std::abs(numbers[i]) <= 1e9;
      }
      if (!is_sound) {
        throw CLI::ValidationError{
            name, fmt::format("'{}' is not {}; write decimals with a point", text, shape)};
      }
      take(numbers);
    }
    return true;
  };
  return command.add_option(name, read, help)->type_name(shape);
}

CLI::Option* add_vector(CLI::App& command, const std::string& name, Vec3& vector,
                        const std::string& help) {
  return add_numbers(command, name, "X,Y,Z", help, [&vector](Numbers numbers) {
    vector = {numbers[0], numbers[1], numbers[2]};
  });
}

Segment two_vectors(Numbers numbers) {
  return {{numbers[0], numbers[1], numbers[2]}, {numbers[3], numbers[4], numbers[5]}};
}

void add_frames(CLI::App& command, std::optional<std::size_t>& frames, const std::string& help) {
  command
      .add_option_function<long long>(
          "--frames", [&frames](long long count) { frames = count; }, help)
      ->check(CLI::Range(1LL, 1'000'000'000LL).description(""))
      ->type_name("N");
}

void add_seconds(CLI::App& command, const std::string& name, double& seconds,
                 const std::string& help) {
  command.add_option(name, seconds, help)
      ->check(finite_within(0.1, 3600.0))
      ->capture_default_str()
      ->type_name("S");
}

void add_run_options(CLI::App& command, RunOptions& options) {
  add_file(command, "--trace", options.trace, "Write what is displayed, 90 lines a second");
  add_file(command, "--screenshot", options.screenshot, "Save the last frame as a PNG");
  add_choice(command, "--demo", options.demo, demo_names, "A built-in scene");
  add_file(command, "--hand-model", options.hand_model, "A rigged hand, or a mapping file for one");
  add_file(command, "--settings", options.settings, "Use this settings file");
  command.add_option("--size", options.size, "The picture's size in pixels (1280,720)")
      ->delimiter(',')
      ->check(CLI::Range(16U, 8192U).description(""))
      ->type_name("W,H");
  command.add_option("--camera", options.camera, "Degrees round and above, and metres away")
      ->delimiter(',')
      ->expected(2, 3)
      ->allow_extra_args(false)
      ->check(finite_within(-360.0, 360.0))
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
      .add_option("--glove", options.gloves,
                  "A data glove, once for each hand; see 'prehend glove --help'")
      ->allow_extra_args(false)
      ->type_name("SPEC");
  add_frames(program, options.frames, "Close after drawing this many frames");
  add_run_options(program, options.run);
}

/// Adds a command, and gives the options that it is run with once the line has been parsed.
template <typename Options>
std::pair<CLI::App*, Options&> add_command(CLI::App& program, Job& job, const std::string& name,
                                           const std::string& help, void (*run)(const Options&)) {
  const auto options = std::make_shared<Options>();
  CLI::App* command = program.add_subcommand(name, help);
  command->callback([&job, options, run] { job = [options, run] { run(*options); }; });
  return {command, *options};
}

void add_replay(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "replay", "Run a recording, as fast as it can", run_replay);
  command->add_option("recording", options.recording, "A recording of hands")->required();
  command->add_option("--scene", options.run.scene, "A scene, or a model to stand on a table")
      ->allow_extra_args(false)
      ->type_name("FILE");
  add_file(*command, "--export", options.export_file, "Save the last frame's triangles as an OBJ");
  command->add_flag("--window", options.window, "Watch it, at its own speed");
  add_run_options(*command, options.run);
}

void add_decompose(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "decompose", "Cut a model into convex pieces", run_decompose);
  command->add_option("model", options.model, "Any model that Assimp reads")->required();
  command->add_option("-o,--output", options.output, "The OBJ file to write")->required();
}

void add_model_options(CLI::App& command, ModelOptions& options) {
  command.add_option("model", options.file, "A model, rigged or not")->required();
  command.add_option("-o,--output", options.output, "The .obj or .glb file to write")->required();
  command.add_option("--animation", options.animation, "Its name or number; by default the first")
      ->type_name("NAME");
  command
      .add_option_function<double>(
          "--time", [&options](double time) { options.time = time; },
          "Seconds into the animation; without it, the rest pose")
      ->check(finite_within(0.0, 1e9))
      ->type_name("T");
  add_choice(command, "--method", options.method, skinning_method_names, "How the skin is posed");
  add_choice(command, "--interpolation", options.interpolation, interpolation_names,
             "How bones move between keys");
}

void add_skin(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "skin", "Write a rigged model as it is posed", run_skin);
  add_model_options(*command, options.model);
  add_choice(*command, "--device", options.uses_gpu, std::array<std::string_view, 2>{"cpu", "gpu"},
             "Where it is skinned");
}

void add_cut(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "cut", "Cut a model by a plane, into capped pieces", run_cut);
  add_model_options(*command, options.model);
  add_numbers(*command, "--plane", "PX,PY,PZ,NX,NY,NZ", "A point and a normal",
              [&plane = options.plane](Numbers numbers) { plane = two_vectors(numbers); })
      ->required();
}

void add_tear(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "tear", "Tear a model along a moving blade", run_tear);
  add_model_options(*command, options.model);
  add_numbers(
      *command, "--blade", "HX,HY,HZ,TX,TY,TZ",
      "The handle and the tip at one moment; give it twice or more",
      [&blades = options.blades](Numbers numbers) { blades.push_back(two_vectors(numbers)); })
      ->required()
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  command
      ->add_option("--open", options.width,
                   "The tear's width; by default 1/200 of the model's size")
      ->check(finite_within(0.0, 1e9))
      ->type_name("WIDTH");
}

void add_drill(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "drill", "Drill a round hole in a model", run_drill);
  add_model_options(*command, options.model);
  add_vector(*command, "--from", options.bit.start, "Where the bit starts")->required();
  add_vector(*command, "--to", options.bit.end, "Where its tip stops")->required();
  command->add_option("--radius", options.radius, "Of the hole")
      ->required()
      ->check(finite_within(0.0, 1e9))
      ->type_name("R");
}

void add_glove_options(CLI::App& command, GloveOptions& options) {
  command.add_option("spec,--glove", options.spec, "PROTOCOL:ADDRESS[,OPTION=VALUE...]")
      ->required();
  add_seconds(command, "--timeout", options.timeout, "Give up after so long without a reading");
  command.footer(
      "Gloves:  opengloves:PORT  cyberglove:PORT  5dt:PORT  5dt:usb  vmc:[ADDRESS:]UDP_PORT\n"
      "Options: hand=left|right  baud=N  range=[LEAST-]MOST  calibration=FILE  feedback=off\n"
      "Example: opengloves:/dev/ttyUSB0,hand=left,range=1023");
}

void add_glove(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "glove", "Print a glove's readings as a recording", run_glove);
  add_glove_options(*command, options);
  add_frames(*command, options.frames, "Stop after this many readings");
  command->add_flag("--uncalibrated", options.is_uncalibrated, "Map each sensor's whole range");
  command->add_flag("--raw", options.is_raw, "Print the sensors' own values and the buttons");
}

void add_calibrate(CLI::App& program, Job& job) {
  const auto [command, options] = add_command(
      program, job, "calibrate", "Calibrate a glove, by seven poses, and save it", run_calibrate);
  add_glove_options(*command, options);
  options.seconds_a_pose = CalibrationGuide::usual_seconds;
  add_seconds(*command, "--seconds", options.seconds_a_pose, "The time for each pose");
}

int run(int count, char** arguments) {
  CLI::App program{"Prehend: hands that take hold of things by contact and friction alone.",
                   "prehend"};
  program.set_version_flag("--version", "prehend " PREHEND_VERSION);
  program.footer(
      "Examples:\n"
      "  prehend                                   a table of things to try\n"
      "  prehend --xr                              the same, in a headset\n"
      "  prehend --glove opengloves:/dev/ttyUSB0   the same, with a data glove\n"
      "  prehend mug.glb --record session.jsonl    your own model, with the hand recorded\n"
      "  prehend replay session.jsonl --scene mug.glb --screenshot last.png");
  WindowOptions window;
  Job job = [&window] { (window.in_headset ? run_headset : run_window)(window); };
  add_replay(program, job);
  add_decompose(program, job);
  add_skin(program, job);
  add_cut(program, job);
  add_tear(program, job);
  add_drill(program, job);
  add_glove(program, job);
  add_calibrate(program, job);
  program
      .add_subcommand("doctor",
                      "Say what was found of Vulkan, OpenXR and gloves, and how to mend the rest")
      ->callback([&job] { job = run_doctor; });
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
  job();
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
