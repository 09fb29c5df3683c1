#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "commands/commands.hpp"
#include "commands/progress_bar.hpp"
#include "import/hand_file.hpp"
#include "io/recording.hpp"
#include "io/rules_file.hpp"
#include "io/table_scene.hpp"
#include "physics/body.hpp"
#include "planner/decision.hpp"
#include "scene/checks.hpp"
#include "scene/shapes.hpp"
#include "session/console.hpp"
#include "session/run_setup.hpp"

namespace prehend {
namespace {

namespace fs = std::filesystem;

std::string fields_of(const Plan& plan) {
  return fmt::format(
      R"("grasp": "{}", "part": "{}", "hands": {}, "fingers": {}, "hooked": {}, "quality": {:.4f}, "seconds": {:.2f}, "why": {})",
      action_names[static_cast<std::size_t>(plan.action)],
      part_names[static_cast<std::size_t>(plan.part)], plan.hands, plan.fingers, plan.hooked,
      plan.quality, static_cast<double>(plan.motion.size()) / frames_per_second,
      quoted_text(plan.reason));
}

/// A recording's first frame takes no step.
std::string recording_of(std::span<const Plan::Step> motion, const SceneSource& source,
                         const PlanOptions& planning, const fs::path& file) {
  std::string text =
      recording_header({source, difference({}, planning.settings)}, file) + recording_line({});
  for (std::size_t i = 0; i < motion.size(); ++i) {
    text += recording_line(
        {static_cast<double>(i + 1) / frames_per_second, {motion[i].left, motion[i].right}});
  }
  return text;
}

PlanOptions plan_options(const PlanCommandOptions& options) {
  PlanOptions planning{
      options.run.settings ? load_settings(*options.run.settings).simulation : SimulationSettings{},
      options.budget, options.rules ? load_rules(*options.rules) : "",
      [](double) { stop_if_interrupted(); }, options.hand};
  // An unknown task is found before any model is loaded.
  static_cast<void>(DecisionNetwork{read_rules(planning.rules), options.task});
  return planning;
}

std::size_t only_loose_object(const Scene& scene) {
  std::vector<std::string> loose;
  for (const SceneObject& object : scene.objects) {
    if (object.motion == Motion::simulated) {
      loose.push_back(object.name);
    }
  }
  if (loose.empty()) {
    throw InputError{
        "nothing here can be moved, as fixed things and characters stay put; name one to touch "
        "with --object"};
  }
  if (loose.size() > 1) {
    loose.resize(std::min<std::size_t>(loose.size(), 8));
    throw InputError{
        fmt::format("name the object with --object, such as {}", fmt::join(loose, ", "))};
  }
  return object_named(scene, loose.front());
}

std::vector<fs::path> models_in(const fs::path& folder) {
  constexpr std::array<std::string_view, 9> extensions{".obj", ".vrm", ".glb", ".gltf", ".fbx",
                                                       ".dae", ".stl", ".ply", ".off"};
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry :
       fs::recursive_directory_iterator{folder, fs::directory_options::skip_permission_denied}) {
    if (entry.is_regular_file() && std::count(extensions.begin(), extensions.end(),
                                              lower_case(entry.path().extension().string())) > 0) {
      files.push_back(entry.path());
    }
  }
  if (files.empty()) {
    throw file_error(folder, 0, "there are no models in this folder");
  }
  std::sort(files.begin(), files.end());
  return files;
}

/// One model's failure is its own line's, and the rest go on.
void plan_folder(const PlanCommandOptions& options, const PlanOptions& planning) {
  const fs::path& folder = options.run.scene.front();
  const auto hand = options.run.hand_model
                        ? load_hand_model(*options.run.hand_model, console_listener())
                        : nullptr;
  for (const fs::path& file : models_in(folder)) {
    const fs::path name = file.lexically_relative(folder);
    std::string fields;
    std::optional<Plan> plan;
    try {
      Scene scene = models_on_table({&file, 1}, console_listener());
      scene.hand_model = hand;
      plan = plan_task(scene, scene.objects.size() - 1, options.task, planning);
      fields = fields_of(*plan);
    } catch (const std::runtime_error& failure) {
      stop_if_interrupted();
      fields = "\"error\": " + quoted_text(failure.what());
    }
    if (plan && options.record) {
      const fs::path output = *options.record / name += ".jsonl";
      const SceneSource source =
          scene_source({.scene = {file}, .hand_model = options.run.hand_model}, {});
      save_text(output, recording_of(plan->motion, source, planning, output));
    }
    if (!(std::cout << "{\"model\": " << quoted_text(name.generic_string()) << ", " << fields
                    << "}\n"
                    << std::flush)) {
      throw Unavailable{"the results cannot be written to standard output"};
    }
  }
}

/// What is printed, and the motion.
using Planned = std::pair<std::string, std::vector<Plan::Step>>;

Planned planned_task(const Scene& scene, const PlanCommandOptions& options, PlanOptions planning) {
  const std::size_t object =
      options.object.empty() ? only_loose_object(scene) : object_named(scene, options.object);
  if (const std::vector<std::string>& tasks = scene.objects[object].tasks;
      !tasks.empty() && std::none_of(tasks.begin(), tasks.end(), [&](const std::string& task) {
        return lower_case(task) == lower_case(options.task);
      })) {
    report("warning", fmt::format("'{}' is not among the tasks that the scene gives '{}'",
                                  options.task, scene.objects[object].name));
  }
  planning.progress = [tries = 0](double) mutable {
    stop_if_interrupted();
    if (++tries % 10 == 0) {
      report("note", fmt::format("trying way number {}", tries));
    }
  };
  const Plan plan = plan_task(scene, object, options.task, planning);
  return {fields_of(plan), plan.motion};
}

Planned planned_trial(const Scene& scene, const std::string& name, PlanOptions planning) {
  std::vector<std::string_view> names;
  names.reserve(scene.trials.size());
  for (const Trial& trial : scene.trials) {
    names.emplace_back(trial.name);
  }
  const auto found = std::find_if(names.begin(), names.end(), [&](std::string_view each) {
    return lower_case(std::string{each}) == lower_case(name);
  });
  if (found == names.end()) {
    throw InputError{names.empty()
                         ? "the scene has no trials; --demo dexterity has two"
                         : fmt::format("there is no trial '{}'{}", name, suggestion(name, names))};
  }
  ProgressBar bar{"planning"};
  planning.progress = [&bar](double done) {
    stop_if_interrupted();
    bar.show(done);
  };
  const auto number = static_cast<std::size_t>(found - names.begin());
  const TrialPlan plan = plan_trial(scene, number, planning);
  const Trial& trial = scene.trials[number];
  if (plan.score < trial.objects.size() && plan.seconds < trial.seconds - frame_time) {
    bar.hide();
    report("warning", "it stops early, as no way was found to carry any more things to the goal");
  }
  return {fmt::format(R"("trial": {}, "score": {}, "of": {}, "seconds": {:.2f})",
                      quoted_text(trial.name), plan.score, trial.objects.size(), plan.seconds),
          plan.motion};
}

}  // namespace

void run_plan(const PlanCommandOptions& options) {
  const PlanOptions planning = plan_options(options);
  if (std::error_code ignored;
      !options.run.scene.empty() && fs::is_directory(options.run.scene.front(), ignored)) {
    if (options.trial) {
      throw InputError{"a trial is part of a scene; give its file, and no folder"};
    }
    plan_folder(options, planning);
    return;
  }
  if (options.run.scene.empty() && !options.run.demo) {
    throw InputError{"give a scene, a model or a folder of models"};
  }
  SceneSource source = scene_source(options.run, {});
  std::vector<fs::path> inputs;
  for (const FileReference* file : source.all_files()) {
    inputs.push_back(file->path);
  }
  check_outputs({options.record, options.rules, options.run.settings}, inputs);
  std::optional<OutputFile> recording = open_output(options.record);
  const Scene scene = load_scene(source, console_listener());
  const auto [fields, motion] = options.trial ? planned_trial(scene, *options.trial, planning)
                                              : planned_task(scene, options, planning);
  if (recording) {
    recording->write(recording_of(motion, source, planning, *options.record));
    recording->commit();
  }
  fmt::print("{{{}}}\n", fields);
}

}  // namespace prehend
