#include "workbench.hpp"

#include "console.hpp"
#include "io/rules_file.hpp"
#include "io/table_scene.hpp"
#include "physics/body.hpp"
#include "planner/decision.hpp"
#include "planner/quality.hpp"
#include "run_setup.hpp"
#include "scene/free_place.hpp"
#include "scene/shapes.hpp"
#include "scene/stage.hpp"

namespace prehend {
namespace {

Settings saved_settings(const std::filesystem::path& file, const RunOptions& options) {
  std::error_code ignored;
  Settings settings = std::filesystem::exists(file, ignored) ? load_settings(file) : Settings{};
  apply_view_flags(options, settings.preferences);
  settings.simulation.threads = options.threads;
  return settings;
}

}  // namespace

void TimeHistory::add(double seconds) {
  constexpr std::size_t length = 180;
  if (values_.size() == length) {
    values_.erase(values_.begin());
  }
  values_.push_back(static_cast<float>(seconds * 1000.0));
}

float TimeHistory::median() const {
  std::vector<float> sorted = values_;
  std::sort(sorted.begin(), sorted.end());
  return sorted.empty() ? 0.0F : sorted[sorted.size() / 2];
}

Workbench::Workbench(const WindowOptions& options)
    : settings_file_{options.run.settings.value_or(settings_folder() / "settings.toml")},
      settings_{saved_settings(settings_file_, options.run)},
      session_{scene_for(options.run, 0), settings_.simulation, options.run.trace, options.record},
      scenes_{options.run},
      scores_{settings_file_.parent_path() / "results.jsonl"},
      gloves_{options.gloves, stage().anatomies()},
      autopilot_{options.rules ? load_rules(*options.rules) : ""} {
  scores_.begin(stage());
  for (const std::string& spec : options.gloves) {
    if (const std::string warning = missing_calibration(spec); !warning.empty()) {
      notify(warning);
    }
  }
  const std::vector<Rule> rules = read_rules(autopilot_.rules());
  for (const SceneObject& object : stage().scene().objects) {
    for (const std::string& task : object.tasks) {
      if (const std::optional<std::string> complaint = unknown_task(rules, task)) {
        notify("the scene gives '" + object.name + "' the " + *complaint);
      }
    }
  }
}

void Workbench::begin_scene() {
  autopilot_.stop();
  chosen_object_.reset();
  scores_.begin(stage());
  ++resets_;
}

void Workbench::show_avatar(bool is_shown) {
  avatar_ = stage().scene().avatar ? stage().scene().avatar : avatar_ ? avatar_ : load_avatar();
  stage().set_avatar(is_shown ? avatar_ : nullptr);
}

Stage& Workbench::stage() {
  return stage_of(session_.simulation());
}

FrameState Workbench::state(double fraction) const {
  FrameState state = session_.state(fraction);
  for (const Side side : both_sides) {
    if (state.hands[side]) {
      state.hands[side]->method = settings_.preferences.hand_skinning;
    }
  }
  return state;
}

void Workbench::save_new(std::string name, std::string_view extension, std::string_view bytes) {
  std::replace_if(
      name.begin(), name.end(),
      [](char letter) {
        return static_cast<unsigned char>(letter) < ' ' ||
               std::string_view{"/\\:*?\"<>|."}.find(letter) != std::string_view::npos;
      },
      '_');
  try {
    std::filesystem::path file;
    for (int number = 1; file.empty() || exists(file); ++number) {
      file =
          std::filesystem::absolute(name + "-" + std::to_string(number) + std::string{extension});
    }
    save_text(file, bytes);
    notify("saved as " + file.string(), "note");
  } catch (const std::runtime_error& failure) {
    notify(failure.what());
  }
}

void Workbench::begin_frame(double seconds) {
  marks_ = {};
  for (const std::string& message : gloves_.update(seconds)) {
    notify(message);
  }
  connection_log_.update(gloves_.pair());
}

void Workbench::step(InputFrame frame) {
  frame.time = static_cast<double>(steps_++) / frames_per_second;
  if (autopilot_.steer(frame)) {
    notify(autopilot_.account());
  }
  const std::optional<std::string> known_fault = simulation().fault();
  step_times_.add(session_.step(frame));
  if (const std::optional<std::string> fault = simulation().fault();
      fault && fault != known_fault) {
    notify(*fault);
  }
}

void Workbench::measure_grasps(double seconds) {
  if (time_until_measuring_ -= seconds; time_until_measuring_ > 0.0) {
    return;
  }
  time_until_measuring_ = 0.3;
  qualities_.clear();
  for (const Side side : both_sides) {
    for (const std::size_t object : stage().grasp(side).holding()) {
      qualities_[object] = grasp_quality(stage().world(), object);
      chosen_object_ = object;
    }
  }
}

void Workbench::notify(const std::string& message, std::string_view kind) {
  constexpr double time_to_read = 12.0;
  report(kind, message);
  notice_ += (notice_.empty() ? "" : "\n") + message;
  notice_time_left_ = time_to_read;
}

void Workbench::set_down(SceneObject object) {
  object.name = unused_name(simulation().scene(), object.name);
  object.pose.position += free_place(simulation(), unturned_bounds(object));
  try {
    session_.simulation().add_object(std::move(object));
  } catch (const InputError& failure) {
    notify(failure.what());
  }
}

void Workbench::record_pose(double seconds) {
  const bool was_counting = pose_recorder_.countdown().has_value();
  const std::optional<AnglesInDegrees> angles = pose_recorder_.update(simulation(), seconds);
  if (angles) {
    std::vector<RecordedPose>& poses = settings_.simulation.poses;
    RecordedPose pose{"", *angles};
    for (int number = 1;
         pose.name.empty() || std::any_of(poses.begin(), poses.end(),
                                          [&](auto& each) { return each.name == pose.name; });
         ++number) {
      pose.name = "pose " + std::to_string(number);
    }
    poses.push_back(pose);
    settings_changed();
  } else if (was_counting && !pose_recorder_.countdown()) {
    notify("no pose was recorded, because that hand is not shown");
  }
}

std::vector<Command> Workbench::end_frame(double seconds) {
  frame_times_.add(seconds);
  if (notice_time_left_ -= seconds; notice_time_left_ <= 0.0) {
    notice_.clear();
  }
  if (std::optional<ModelLoader::Outcome> outcome = loader_.poll()) {
    for (const std::string& message : outcome->messages) {
      notify(message);
    }
    if (outcome->object) {
      set_down(std::move(*outcome->object));
    }
  }
  if (time_until_save_ && (*time_until_save_ -= seconds) <= 0.0) {
    save_settings_now();
  }
  if (const std::string complaint = stage().theatre().take_complaint(); !complaint.empty()) {
    notify(complaint);
  }
  for (const std::string& message : scores_.update(stage())) {
    notify(message, "note");
  }
  if (const std::optional<std::size_t> next = std::exchange(next_scene_, std::nullopt)) {
    scenes_.switch_to(*next, session_, settings_.simulation);
    begin_scene();
  }
  gloves_.feel(stage_of(simulation()).world());
  record_pose(seconds);
  measure_grasps(seconds);
  if (gloves_.guidance() || autopilot_.is_busy()) {
    return {};  // Their poses are not commands.
  }
  std::vector<Command> commands =
      pose_commands_.update(simulation(), settings_.preferences.bindings, seconds);
  std::erase_if(commands, [this](Command command) { return obey(command); });
  return commands;
}

bool Workbench::obey(Command command) {
  if (command == Command::reset) {
    session_.reset(settings_.simulation);
    begin_scene();
    return true;
  }
  if (command == Command::undo) {
    stage().theatre().undo(stage());
    return true;
  }
  Preferences& preferences = settings_.preferences;
  for (const auto& [toggling, shown] : {std::pair{Command::contacts, &preferences.show_contacts},
                                        {Command::pieces, &preferences.show_pieces},
                                        {Command::hint, &preferences.show_hint}}) {
    if (command == toggling) {
      *shown = !*shown;
      settings_changed();
      return true;
    }
  }
  return false;
}

void Workbench::settings_changed() {
  session_.simulation().set_settings(settings_.simulation);
  time_until_save_ = 0.5;
}

void Workbench::save_settings_now() {
  time_until_save_.reset();
  try {
    save_settings(settings_file_, settings_);
  } catch (const std::runtime_error& failure) {
    notify(std::string{"the settings were not saved: "} + failure.what());
  }
}

void Workbench::finish() {
  session_.finish();
  if (was_interrupted()) {
    report("note", "interrupted; the run's files are saved as far as it came");
  }
}

Workbench::~Workbench() {
  try {
    if (time_until_save_) {
      save_settings_now();
    }
    for (const std::string& failure : gloves_.save()) {
      notify(failure);
    }
  } catch (const std::exception& failure) {
    report("error", failure.what());
  }
}

}  // namespace prehend
