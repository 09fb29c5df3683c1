#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "commands/commands.hpp"
#include "commands/flags.hpp"
#include "commands/refine.hpp"
#include "commands/run_flags.hpp"
#include "glove/guide.hpp"
#include "prehend/error.hpp"
#include "scene/checks.hpp"
#include "session/console.hpp"
#include "xr/runtime.hpp"

namespace prehend {
namespace {

constexpr int cannot_be_done = 1;
constexpr int bad_input = 2;

void add_output(CLI::App& command, std::filesystem::path& file, const std::string& help) {
  add_path(command, "-o,--output", file, help)->required()->type_name("FILE");
}

void add_decompose(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "decompose", "Cut a model into convex pieces",
                  "decompose mug.obj -o pieces.obj", run_decompose);
  add_path(*command, "model", options.model, "Any model that Assimp reads")->required();
  add_output(*command, options.output, "The OBJ file to write");
}

void add_model_options(CLI::App& command, ModelOptions& options) {
  add_path(command, "model", options.file,
           "A model, rigged or not; or the built-in 'bar' or 'limb'")
      ->required();
  add_output(command, options.output, "The .obj or .glb file to write");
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
      add_command(program, job, "skin", "Write a rigged model as it is posed",
                  "skin bar --animation twist --time 2 --method lbs -o twisted.obj", run_skin);
  add_model_options(*command, options.model);
  add_choice(*command, "--device", options.uses_gpu, std::array<std::string_view, 2>{"cpu", "gpu"},
             "Where it is skinned");
}

void add_cut(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "cut", "Cut a model by a plane, into capped pieces",
                  "cut limb --plane 0.15,0,0,1,0,0 -o pieces.glb", run_cut);
  add_model_options(*command, options.model);
  add_numbers(*command, "--plane", "PX,PY,PZ,NX,NY,NZ", "A point and a normal",
              [&plane = options.plane](Numbers numbers) { plane = two_vectors(numbers); })
      ->required();
}

void add_tear(CLI::App& program, Job& job) {
  const auto [command, options] = add_command(
      program, job, "tear", "Tear a model along a moving blade",
      "tear limb --blade=-0.25,0.2,0,-0.25,0.11,0 --blade=-0.1,0.2,0,-0.1,0.09,0 -o torn.glb",
      run_tear);
  add_model_options(*command, options.model);
  add_numbers(
      *command, "--blade", "HX,HY,HZ,TX,TY,TZ",
      "The handle and the tip at one moment; give it twice or more",
      [&blades = options.blades](Numbers numbers) { blades.push_back(two_vectors(numbers)); })
      ->required()
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  command
      ->add_option("--open", options.width,
                   "Take away a slot this wide; by default 1/200 of the model's size")
      ->check(finite_within(0.0, 1e9))
      ->type_name("WIDTH");
  command->add_option("--gape", options.gape, "Take nothing away, and draw the lips this far apart")
      ->check(finite_within(0.0, 1e9))
      ->type_name("WIDTH")
      ->excludes("--open");
}

void add_drill(CLI::App& program, Job& job) {
  const auto [command, options] = add_command(
      program, job, "drill", "Drill a round hole in a model",
      "drill limb --from=-0.2,0.07,0.1 --to=-0.2,0.07,-0.1 --radius 0.01 -o drilled.glb",
      run_drill);
  add_model_options(*command, options.model);
  add_vector(*command, "--from", options.bit.start, "Where the bit starts")->required();
  add_vector(*command, "--to", options.bit.end, "Where its tip stops")->required();
  command->add_option("--radius", options.radius, "Of the hole")
      ->required()
      ->check(finite_within(0.0, 1e9))
      ->type_name("R");
}

std::pair<CLI::App*, KinematicsOptions&> add_finger_command(CLI::App& kinematics, Job& job,
                                                            const std::string& name,
                                                            const std::string& help,
                                                            const std::string& example,
                                                            void (*run)(const KinematicsOptions&)) {
  const auto [command, options] = add_command(
      kinematics, job, name, help, "kinematics " + name + " --finger index " + example, run);
  add_choice(*command, "--finger", options.finger, digit_names, "Of the right hand")->required();
  command->add_option("--hand-length", options.hand_length, "Metres (0.19)")->type_name("L");
  command->add_option("--hand-breadth", options.hand_breadth, "Metres (0.09)")->type_name("B");
  command->add_flag("--local", options.is_local,
                    "Use the finger's D-H base frame, not the wrist's");
  add_choice(*command, "--limits", options.has_thesis_limits,
             std::array<std::string_view, 2>{"tracking", "thesis"}, "The joints' ranges");
  command->add_option("--limit", options.limits, "One joint's range, such as pip=0,30")
      ->allow_extra_args(false)
      ->type_name("JOINT=LEAST,MOST");
  return {command, options};
}

void add_kinematics(CLI::App& program, Job& job) {
  CLI::App& kinematics =
      *program.add_subcommand("kinematics", "One finger's poses, torques and reach")
           ->require_subcommand(1)
           ->footer("Each has an example in its own --help.");
  const auto add_angles = [](CLI::App& command, KinematicsOptions& options, const std::string& name,
                             const std::string& help) {
    add_vector(command, "--load", options.load,
               "A force on the tip, whose torques are then printed");
    return add_numbers(command, name, "A,B,...", help, [&options](Numbers numbers) {
      options.angles.assign(numbers.begin(), numbers.end());
    });
  };
  const auto [forward, of_forward] = add_finger_command(kinematics, job, "fk", "Where the tip is",
                                                        "--angles 0,30,30,10", run_forward);
  add_angles(*forward, of_forward, "--angles", "Degrees, from the root")->required();

  const auto [inverse, of_inverse] =
      add_finger_command(kinematics, job, "ik", "The angles that put the tip somewhere",
                         "--target=-0.02,-0.07,-0.14 --method coupled", run_inverse);
  add_vector(*inverse, "--target", of_inverse.target, "For the tip")->required();
  add_choice(*inverse, "--method", of_inverse.method, ik_method_names, "By default, optimize");
  add_angles(*inverse, of_inverse, "--start", "Degrees; by default the neutral pose");

  const auto [workspace, of_workspace] =
      add_finger_command(kinematics, job, "workspace", "The volume that the tip can reach",
                         "--limit pip=0,30 -o reach.obj", run_workspace);
  add_output(*workspace, of_workspace.output, "The OBJ file to write");
  workspace->add_flag("--singular-sets", of_workspace.splits_sets,
                      "Write one 'o' for each of the three types");

  const auto [reach, of_reach] =
      add_finger_command(kinematics, job, "reach", "Whether the tip can touch an object",
                         "kitchen.toml --object mug --wrist 0,0.85,-0.2,0,0,0,1", run_reach);
  add_paths(*reach, "scene", of_reach.run.scene, "A scene")->required()->expected(1);
  reach->add_option("--object", of_reach.object, "Its name")->required();
  add_numbers(*reach, "--wrist", "X,Y,Z,QX,QY,QZ,QW", "The wrist's pose",
              [&wrist = of_reach.wrist](Numbers n) {
                wrist = {{n[0], n[1], n[2]}, {n[6], n[3], n[4], n[5]}};
              })
      ->required();
}

void add_plan(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "plan", "Find how a hand can do a task with an object",
                  "plan --demo table --object mug --task drink --record drink.jsonl", run_plan);
  add_paths(*command, "scene", options.run.scene, "A scene, a model, or a folder of models")
      ->expected(0, 1);
  command->add_option("--object", options.object, "Its name, if the scene has several")
      ->type_name("NAME");
  command
      ->add_option("--task", options.task,
                   "move, drink, pour, pull, push, touch, turn, 'turn back', or your own")
      ->capture_default_str()
      ->type_name("TASK");
  add_choice(*command, "--hand", options.hand, std::array<std::string_view, 2>{"left", "right"},
             "Where one will do (right)");
  command->add_option("--trial", options.trial, "Run one of the scene's timed trials instead")
      ->type_name("NAME")
      ->excludes("--object", "--task");
  add_file(*command, "--record", options.record,
           "Write the motion, for replay; for a folder, into this folder");
  add_file(*command, "--rules", options.rules, "Rows to add to the decision table");
  add_seconds(*command, "--budget", options.budget, "Give up after so long");
  add_scene_options(*command, options.run);
}

void add_refine(CLI::App& program, Job& job) {
  const auto [command, options] = add_command(
      program, job, "refine",
      "Mend a recording, so that its replay moves things as they really moved",
      "refine take.jsonl --scene kitchen.toml --follow mug.jsonl -o mended.jsonl", run_refine);
  add_path(*command, "recording", options.recording, "A recording, or a folder of them")
      ->required();
  add_scene_files(*command, options.run);
  add_file(*command, "--follow", options.follow, "A trace of how the objects really moved");
  add_output(*command, options.output, "The recording to write; for a folder, a folder");
  command->add_option("--distance", options.distance, "Metres that an object may end from its path")
      ->capture_default_str()
      ->check(finite_within(1e-4, 10.0))
      ->type_name("D");
  command->add_option("--angle", options.angle, "The same in degrees")
      ->capture_default_str()
      ->check(finite_within(0.1, 180.0))
      ->type_name("A");
  add_seconds(*command, "--budget", options.budget, "Give up on a recording after so long");
  command->add_option("--threads", options.run.threads, "By default, one for each core")
      ->check(CLI::Range(1U, most_threads).description(""))
      ->type_name("N");
  add_scene_options(*command, options.run);
}

void add_glove_options(CLI::App& command, GloveOptions& options) {
  command.add_option("spec,--glove", options.spec, "PROTOCOL:ADDRESS[,OPTION=VALUE...]")
      ->required();
  add_seconds(command, "--timeout", options.timeout, "Give up after so long without a reading");
  command.footer(
      "Gloves:  opengloves:PORT  cyberglove:PORT  5dt:PORT  5dt:usb  vmc:[ADDRESS:]UDP_PORT\n"
      "Options: hand=left|right  baud=N  range=[LEAST-]MOST  calibration=FILE  feedback=off\n" +
      command.get_footer());
}

void add_glove(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "glove", "Print a glove's readings as a recording",
                  "glove opengloves:/dev/ttyUSB0,hand=left,range=1023 --frames 90", run_glove);
  add_glove_options(*command, options);
  add_frames(*command, options.frames, "Stop after this many readings");
  command->add_flag("--uncalibrated", options.is_uncalibrated, "Map each sensor's whole range");
  command->add_flag("--raw", options.is_raw, "Print the sensors' own values and the buttons");
}

void add_calibrate(CLI::App& program, Job& job) {
  const auto [command, options] =
      add_command(program, job, "calibrate", "Calibrate a glove, by seven poses, and save it",
                  "calibrate cyberglove:/dev/ttyS0", run_calibrate);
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
      "  prehend --demo gallery                    a whole body, in two rooms\n"
      "  prehend mug.glb --record lift.jsonl       your own model, with the hand recorded\n"
      "  prehend plan mug.glb --record lift.jsonl  the same, done by the planner\n"
      "  prehend replay lift.jsonl --scene mug.glb --screenshot last.png\n"
      "  prehend cut arm.fbx --plane 0,0.3,0,0,1,0 -o pieces.glb\n"
      "  prehend kinematics fk --finger index --angles 0,30,30,10");
  WindowOptions window;
  Job job = [&window] { (window.in_headset ? run_headset : run_window)(window); };
  add_replay(program, job);
  add_decompose(program, job);
  add_skin(program, job);
  add_cut(program, job);
  add_tear(program, job);
  add_drill(program, job);
  add_kinematics(program, job);
  add_plan(program, job);
  add_refine(program, job);
  add_glove(program, job);
  add_calibrate(program, job);
  program
      .add_subcommand("doctor",
                      "Say what was found of Vulkan, OpenXR and gloves, and how to mend the rest")
      ->footer("")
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
  quieten_openxr_loader();
  job();
  if (std::fflush(stdout) != 0) {
    throw Unavailable{"the result cannot be written to standard output"};
  }
  return 0;
}

}  // namespace
}  // namespace prehend

int main(int count, char** arguments) {
  prehend::set_up_console();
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
