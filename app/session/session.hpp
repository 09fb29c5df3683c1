#pragma once

#include "io/settings_file.hpp"
#include "render/scene_view.hpp"
#include "session/autopilot.hpp"
#include "session/glove_listener.hpp"
#include "session/impact_marks.hpp"
#include "session/model_loader.hpp"
#include "session/pose_commands.hpp"
#include "session/run_options.hpp"
#include "session/scene_list.hpp"
#include "session/score_board.hpp"
#include "session/simulation_run.hpp"
#include "session/worn_gloves.hpp"
#include "sound/mixer.hpp"

namespace prehend {

/// The last few seconds of some duration, in milliseconds, oldest first.
class TimeHistory {
 public:
  void add(double seconds);
  [[nodiscard]] const std::vector<float>& values() const { return values_; }
  [[nodiscard]] float median() const;

 private:
  std::vector<float> values_;
};

/// A live session with all that the panels show and change, however it is displayed.
class Session {
 public:
  explicit Session(const WindowOptions& options);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  /// Saves what is still unsaved of the settings and calibrations, however the run has ended.
  ~Session();

  /// Takes the gloves' newest readings. Call it before each frame's panels and steps.
  void begin_frame(double seconds);
  /// Where the user's ears are, looking along -Z.
  void listen_from(const Pose& head) { mixer_.listen_from(head, settings_.preferences.volume); }
  [[nodiscard]] bool has_sound() const { return mixer_.has_device(); }
  /// Stamps the frame with the session's time, and steps.
  void step(InputFrame frame);
  /// Call it once for each drawn frame. Returns the poses' commands that only a headset can obey.
  std::vector<Command> end_frame(double seconds);
  /// False for a command that only a headset can obey.
  bool obey(Command command);
  /// The settings, the calibrations and the trace as far as it has come. The run may go on.
  void save();
  void finish();
  /// These two take effect at the end of the first frame in which what they need is ready.
  void choose_scene(std::size_t number) { scenes_.choose(number); }
  void show_avatar(bool is_shown) { scenes_.show_avatar(is_shown); }
  [[nodiscard]] const SceneList& scenes() const { return scenes_; }
  [[nodiscard]] std::vector<std::string> scores() const { return scores_.lines(simulation()); }

  /// Has `save` write a file of that name in the working folder, or of the next name that is free,
  /// and says so.
  void save_new(std::string name, std::string_view extension,
                const std::function<void(const std::filesystem::path&)>& save);
  /// They are drawn until the next `begin_frame`.
  [[nodiscard]] Marks& marks() { return marks_; }

  [[nodiscard]] Autopilot& autopilot() { return autopilot_; }
  [[nodiscard]] const Autopilot& autopilot() const { return autopilot_; }
  /// The one that the user last clicked or held.
  [[nodiscard]] std::optional<ObjectId> chosen_object() const {
    return chosen_object_ && simulation().has_object(*chosen_object_) ? chosen_object_
                                                                      : std::nullopt;
  }
  void choose_object(std::optional<ObjectId> object) { chosen_object_ = object; }
  /// Of the hold on it, a few times a second.
  [[nodiscard]] double quality(ObjectId object) const {
    return qualities_.contains(object) ? qualities_.at(object) : 0.0;
  }

  /// The only way to alter the simulation between steps, so that a recording misses nothing. The
  /// user is told of one that cannot be made.
  void make(Change change);
  [[nodiscard]] bool has_moment() const { return run().applier().has_moment(); }
  void notify(const std::string& message, std::string_view kind = "warning");

  [[nodiscard]] WornGloves& gloves() { return gloves_; }
  [[nodiscard]] const WornGloves& gloves() const { return gloves_; }
  [[nodiscard]] PoseRecorder& pose_recorder() { return pose_recorder_; }
  /// Loads the model in the background, and then sets it down somewhere free.
  void add_model(const std::filesystem::path& file) { loader_.request(file); }

  /// Call `settings_changed` after changing them.
  [[nodiscard]] Settings& settings() { return settings_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }
  void settings_changed();

  [[nodiscard]] const Simulation& simulation() const { return run_.simulation(); }
  [[nodiscard]] const DrivenSimulation& run() const { return run_.driven(); }
  [[nodiscard]] FrameState state(double fraction) const;
  [[nodiscard]] ViewOptions view_options() const;
  [[nodiscard]] const ModelLoader& loader() const { return loader_; }
  /// What the user should know just now; mostly nothing.
  [[nodiscard]] const std::string& notice() const { return notice_; }
  [[nodiscard]] const TimeHistory& frame_times() const { return frame_times_; }
  [[nodiscard]] const TimeHistory& step_times() const { return step_times_; }
  /// Counts up with each reset and each change of scene.
  [[nodiscard]] std::size_t resets() const { return resets_; }

 private:
  void set_down(SceneObject object, FileReference file);
  void record_pose(double seconds);
  void measure_grasps(double seconds);
  void save_settings_now();
  void save_preferences();

  /// First, since it sets the environment, which no other thread may then be reading.
  Mixer mixer_{Mixer::Output::speakers};
  std::filesystem::path settings_file_;
  Settings settings_;
  SimulationRun run_;
  SceneList scenes_;
  ScoreBoard scores_;
  WornGloves gloves_;
  ConnectionLog connection_log_;
  ModelLoader loader_;
  PoseCommands pose_commands_;
  PoseRecorder pose_recorder_;
  std::size_t steps_ = 0;
  std::size_t resets_ = 0;
  /// Settings are saved once they have been left alone for a moment.
  std::optional<double> time_until_save_;
  Marks marks_;
  ImpactMarks impacts_;
  Autopilot autopilot_;
  std::optional<ObjectId> chosen_object_;
  std::map<ObjectId, double> qualities_;
  double time_until_measuring_ = 0.0;
  std::string notice_;
  double notice_time_left_ = 0.0;
  TimeHistory frame_times_;
  TimeHistory step_times_;
};

}  // namespace prehend
