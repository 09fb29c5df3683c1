#include "session/session.hpp"

#include "files/utf8_path.hpp"
#include "io/rules_file.hpp"
#include "io/table_scene.hpp"
#include "physics/body.hpp"
#include "planner/decision.hpp"
#include "scene/shapes.hpp"
#include "session/console.hpp"
#include "session/free_place.hpp"
#include "session/run_setup.hpp"

namespace prehend {
namespace {

Settings saved_settings(const std::filesystem::path& file, const WindowOptions& options) {
  std::error_code ignored;
  Settings settings = std::filesystem::exists(file, ignored) ? load_settings(file) : Settings{};
  Preferences& preferences = settings.preferences;
  apply_view_flags(options.run, preferences);
  preferences.render_scale = options.render_scale.value_or(preferences.render_scale);
  preferences.passthrough = options.passthrough.value_or(preferences.passthrough);
  settings.simulation.threads = options.run.threads;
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

Session::Session(const WindowOptions& options)
    : settings_file_{options.run.settings.value_or(settings_folder() / "settings.toml")},
      settings_{saved_settings(settings_file_, options)},
      run_{scene_source(options.run, {.demo = 0}),
           settings_.simulation,
           {.trace = options.run.trace, .recording = options.record}},
      scenes_{options.run},
      scores_{settings_file_.parent_path() / "results.jsonl"},
      gloves_{options.gloves,
              {simulation().anatomy(Side::left), simulation().anatomy(Side::right)}},
      autopilot_{options.rules ? load_rules(*options.rules) : ""} {
  scores_.begin(simulation());
  for (const std::string& spec : options.gloves) {
    if (const std::string warning = missing_calibration(spec); !warning.empty()) {
      notify(warning);
    }
  }
  const std::vector<Rule> rules = read_rules(autopilot_.rules());
  for (const SceneObject& object : simulation().scene().objects) {
    for (const std::string& task : object.tasks) {
      if (const std::optional<std::string> complaint = unknown_task(rules, task)) {
        notify("the scene gives '" + object.name + "' the " + *complaint);
      }
    }
  }
}

void Session::make(Change change) {
  try {
    run_.make(change);
  } catch (const InputError& failure) {
    notify(failure.what());
    return;
  }
  if (starts_afresh(change)) {
    autopilot_.stop();
    chosen_object_.reset();
    scores_.begin(simulation());
    ++resets_;
  }
}

FrameState Session::state(double fraction) const {
  FrameState state = run_.state(fraction, settings_.preferences.show_contacts);
  for (const Side side : both_sides) {
    if (state.hands[side]) {
      state.hands[side]->method = settings_.preferences.hand_skinning;
    }
  }
  return state;
}

ViewOptions Session::view_options() const {
  ViewOptions options = view_options_of(settings_.preferences, run());
  options.marks = marks_;
  return options;
}

void Session::save_new(std::string name, std::string_view extension,
                       const std::function<void(const std::filesystem::path&)>& save) {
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
      file = std::filesystem::absolute(
          utf8_path(name + "-" + std::to_string(number) + std::string{extension}));
    }
    save(file);
    notify("saved as " + file.string(), "note");
  } catch (const std::runtime_error& failure) {
    notify(failure.what());
  }
}

void Session::begin_frame(double seconds) {
  marks_ = {impacts_.age(seconds)};
  for (const std::string& message : gloves_.update(seconds)) {
    notify(message);
  }
  connection_log_.update(gloves_.pair());
}

void Session::step(InputFrame frame) {
  frame.time = static_cast<double>(steps_++) / frames_per_second;
  if (autopilot_.steer(frame)) {
    notify(autopilot_.account());
  }
  const std::optional<std::string> known_fault = simulation().fault();
  step_times_.add(run_.step(frame, settings_.preferences.show_contact_map));
  mixer_.play(simulation());
  if (const std::optional<std::string> fault = simulation().fault();
      fault && fault != known_fault) {
    notify(*fault);
  }
  for (const CutEvent& event : simulation().cut_events()) {
    if (event.kind == CutEvent::Kind::failed && notice_.find(event.reason) == std::string::npos) {
      notify(event.reason);
    }
  }
  if (settings_.preferences.show_contacts) {
    impacts_.add(simulation().impact_events());
  }
}

void Session::measure_grasps(double seconds) {
  if (time_until_measuring_ -= seconds; time_until_measuring_ > 0.0) {
    return;
  }
  time_until_measuring_ = 0.3;
  qualities_.clear();
  for (const Side side : both_sides) {
    for (const ObjectId object : simulation().hand(side).value_or(HandState{}).holding) {
      qualities_[object] = simulation().grasp_quality(object);
      chosen_object_ = object;
    }
  }
}

void Session::notify(const std::string& message, std::string_view kind) {
  constexpr double time_to_read = 12.0;
  report(kind, message);
  notice_ += (notice_.empty() ? "" : "\n") + message;
  notice_time_left_ = time_to_read;
}

void Session::set_down(SceneObject object, FileReference file) {
  const Vec3 position = object.pose.position + free_place(simulation(), unturned_bounds(object));
  const std::string name = unused_name(simulation().scene(), valid_utf8(object.name));
  make(ModelAddition{std::move(file), name, position,
                     std::make_shared<const SceneObject>(std::move(object))});
}

void Session::record_pose(double seconds) {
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

std::vector<Command> Session::end_frame(double seconds) {
  frame_times_.add(seconds);
  if (notice_time_left_ -= seconds; notice_time_left_ <= 0.0) {
    notice_.clear();
  }
  if (std::optional<ModelLoader::Outcome> outcome = loader_.poll()) {
    for (const std::string& message : outcome->messages) {
      notify(message);
    }
    if (outcome->object) {
      set_down(std::move(*outcome->object), std::move(outcome->file));
    }
  }
  if (time_until_save_ && (*time_until_save_ -= seconds) <= 0.0) {
    save_settings_now();
  }
  for (const std::string& message : scores_.update(simulation())) {
    notify(message, "note");
  }
  try {
    if (std::optional<Change> change = scenes_.next_change(run())) {
      make(std::move(*change));
    }
  } catch (const std::runtime_error& failure) {
    notify(failure.what());
  }
  gloves_.feel(simulation());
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

bool Session::obey(Command command) {
  if (command == Command::reset || command == Command::undo) {
    make(command == Command::reset ? SceneAction::reset : SceneAction::undo);
    return true;
  }
  Preferences& preferences = settings_.preferences;
  for (const auto& [toggling, shown] : {std::pair{Command::contacts, &preferences.show_contacts},
                                        {Command::contact_map, &preferences.show_contact_map},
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

void Session::settings_changed() {
  if (SettingsChange change = difference(simulation().settings(), settings_.simulation);
      !change.empty()) {
    make(std::move(change));
  }
  time_until_save_ = 0.5;
}

void Session::save_settings_now() {
  time_until_save_.reset();
  try {
    save_settings(settings_file_, settings_);
  } catch (const std::runtime_error& failure) {
    notify(std::string{"the settings were not saved: "} + failure.what());
  }
}

void Session::save_preferences() {
  if (time_until_save_) {
    save_settings_now();
  }
  for (const std::string& failure : gloves_.save()) {
    notify(failure);
  }
}

void Session::save() {
  save_preferences();
  run_.finish();
}

void Session::finish() {
  save();
  if (was_interrupted()) {
    report("note", "interrupted; the run's files are saved as far as it came");
  }
}

Session::~Session() {
  try {
    save_preferences();
  } catch (const std::exception& failure) {
    report("error", failure.what());
  }
}

}  // namespace prehend
