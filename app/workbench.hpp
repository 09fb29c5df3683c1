#pragma once

#include "autopilot.hpp"
#include "commands.hpp"
#include "glove_listener.hpp"
#include "io/settings_file.hpp"
#include "model_loader.hpp"
#include "pose_commands.hpp"
#include "render/scene_view.hpp"
#include "scene_shelf.hpp"
#include "score_board.hpp"
#include "session.hpp"
#include "worn_gloves.hpp"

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
class Workbench {
 public:
  explicit Workbench(const WindowOptions& options);
  Workbench(const Workbench&) = delete;
  Workbench& operator=(const Workbench&) = delete;
  /// Saves what is still unsaved of the settings and calibrations, however the run has ended.
  ~Workbench();

  /// Takes the gloves' newest readings. Call it before each frame's panels and steps.
  void begin_frame(double seconds);
  /// Stamps the frame with the session's time, and steps.
  void step(InputFrame frame);
  /// Call it once for each drawn frame. Returns the poses' commands that only a headset can obey.
  std::vector<Command> end_frame(double seconds);
  /// False for a command that only a headset can obey.
  bool obey(Command command);
  void finish();
  /// Takes effect when the frame ends.
  void choose_scene(std::size_t number) { next_scene_ = number; }
  [[nodiscard]] const SceneShelf& scenes() const { return scenes_; }
  void show_avatar(bool is_shown);
  [[nodiscard]] std::vector<std::string> scores() const {
    return scores_.lines(stage_of(simulation()));
  }

  /// Writes a file of that name in the working folder, or of the next name that is free, and says
  /// so.
  void save_new(std::string name, std::string_view extension, std::string_view bytes);
  /// They are drawn until the next `begin_frame`.
  [[nodiscard]] Marks& marks() { return marks_; }

  [[nodiscard]] Autopilot& autopilot() { return autopilot_; }
  [[nodiscard]] const Autopilot& autopilot() const { return autopilot_; }
  /// The one that the user last clicked or held.
  [[nodiscard]] std::optional<std::size_t> chosen_object() const { return chosen_object_; }
  void choose_object(std::optional<std::size_t> object) { chosen_object_ = object; }
  /// Of the hold on it, a few times a second.
  [[nodiscard]] double quality(std::size_t object) const {
    return qualities_.contains(object) ? qualities_.at(object) : 0.0;
  }

  [[nodiscard]] Stage& stage();
  [[nodiscard]] WornGloves& gloves() { return gloves_; }
  [[nodiscard]] const WornGloves& gloves() const { return gloves_; }
  [[nodiscard]] PoseRecorder& pose_recorder() { return pose_recorder_; }
  /// Loads the model in the background, and then sets it down somewhere free.
  void add_model(const std::filesystem::path& file) { loader_.request(file); }

  /// Call `settings_changed` after changing them.
  [[nodiscard]] Settings& settings() { return settings_; }
  void settings_changed();

  [[nodiscard]] const Simulation& simulation() const { return session_.simulation(); }
  [[nodiscard]] FrameState state(double fraction) const;
  [[nodiscard]] ViewOptions view_options() const {
    return {settings_.preferences.show_contacts, settings_.preferences.show_pieces, std::nullopt,
            marks_};
  }
  [[nodiscard]] const ModelLoader& loader() const { return loader_; }
  /// What the user should know just now; mostly nothing.
  [[nodiscard]] const std::string& notice() const { return notice_; }
  [[nodiscard]] const TimeHistory& frame_times() const { return frame_times_; }
  [[nodiscard]] const TimeHistory& step_times() const { return step_times_; }
  /// Counts up with each reset and each change of scene.
  [[nodiscard]] std::size_t resets() const { return resets_; }

 private:
  void notify(const std::string& message, std::string_view kind = "warning");
  void begin_scene();
  void set_down(SceneObject object);
  void record_pose(double seconds);
  void measure_grasps(double seconds);
  void save_settings_now();

  std::filesystem::path settings_file_;
  Settings settings_;
  Session session_;
  SceneShelf scenes_;
  std::optional<std::size_t> next_scene_;
  /// The last that was shown.
  std::shared_ptr<const AvatarModel> avatar_;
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
  Autopilot autopilot_;
  std::optional<std::size_t> chosen_object_;
  std::map<std::size_t, double> qualities_;
  double time_until_measuring_ = 0.0;
  std::string notice_;
  double notice_time_left_ = 0.0;
  TimeHistory frame_times_;
  TimeHistory step_times_;
};

}  // namespace prehend
