#pragma once

#include <map>

#include "io/file_reference.hpp"
#include "prehend/simulation.hpp"

// All that a user can do to a run, other than by moving. A live run and its replay make each
// change by the same code.

namespace prehend {

enum class SceneAction { reset, undo, keep_moment, go_back };

struct ObjectAction {
  /// The last two are for characters.
  enum class Kind { put_back, toss, halt, remove, new_animation, make_key };

  Kind kind = Kind::put_back;
  std::string object;
};

struct AnimationChange {
  std::string object;
  AnimationState playing;
};

struct BoneChange {
  std::string object;
  std::size_t bone = 0;
  std::optional<BoneAdjustment> adjustment;
};

/// Only what differs, so that a replay with other settings keeps the rest of its own.
struct SettingsChange {
  /// By such names as "grip.strength" and "materials.skin-wood.friction".
  std::map<std::string, double> values;
  std::optional<std::vector<RecordedPose>> poses;

  [[nodiscard]] bool empty() const { return values.empty() && !poses; }
};

SettingsChange difference(SimulationSettings from, SimulationSettings to);
/// Throws `InputError` for a name that is not a setting's.
SimulationSettings changed(SimulationSettings settings, const SettingsChange& change);

// These three can take seconds to load. A live run does that on another thread, and sets `loaded`.

struct ModelAddition {
  FileReference file;
  std::string name;
  Vec3 position{0.0};
  std::shared_ptr<const SceneObject> loaded;
};

/// A scene that was left is found again as it was.
struct SceneChange {
  /// Its place in `demo_names`; none for the scene that the run began with.
  std::optional<std::size_t> demo;
  /// Whether a scene that is new to the run takes the present avatar.
  bool keeps_avatar = false;
  std::optional<SavedState> loaded;
};

struct AvatarChange {
  bool is_shown = false;
  /// Needed only if none has been shown yet.
  std::shared_ptr<const AvatarModel> loaded;
};

/// What `SceneChange::loaded` is to be.
SavedState load_demo(std::size_t demo, std::shared_ptr<const HandModel> hand_model,
                     const LoadListener& listener);

using Change = std::variant<SceneAction, ObjectAction, AnimationChange, BoneChange, SettingsChange,
                            ModelAddition, SceneChange, AvatarChange>;

/// As a recording has it: "reset", "toss", "add model" and so on.
std::string_view name_of(const Change& change);
inline constexpr std::array<std::string_view, 4> scene_action_names{"reset", "undo", "keep moment",
                                                                    "go back"};
inline constexpr std::array<std::string_view, 6> object_action_names{
    "put back", "toss", "halt", "remove", "new animation", "make key"};
/// Of the forms of `Change` after the actions, in order.
inline constexpr std::array<std::string_view, 6> other_change_names{
    "animate", "adjust bone", "settings", "add model", "scene", "avatar"};

/// Whether everything is somewhere else after it: a reset, going back, or another scene.
bool starts_afresh(const Change& change);

/// Makes a run's changes, and keeps what later ones go back to. A copy goes on as it would.
class ChangeApplier {
 public:
  /// First loads into the change whatever it lacks. Throws `InputError`, and has then changed
  /// nothing in the simulation.
  void apply(Change& change, Simulation& simulation, const LoadListener& listener);

  /// As `SceneChange` gives it.
  [[nodiscard]] std::optional<std::size_t> scene() const { return scene_; }
  [[nodiscard]] bool has_left(std::optional<std::size_t> scene) const {
    return left_.contains(scene);
  }
  [[nodiscard]] bool has_moment() const { return moment_.has_value(); }
  [[nodiscard]] bool has_hidden_avatar() const { return hidden_avatar_ != nullptr; }

 private:
  void act(SceneAction action, Simulation& simulation);
  void change_scene(SceneChange& change, Simulation& simulation, const LoadListener& listener);
  void change_avatar(AvatarChange& change, Simulation& simulation);

  std::optional<std::size_t> scene_;
  std::map<std::optional<std::size_t>, SavedState> left_;
  std::optional<SavedState> moment_;
  std::shared_ptr<const AvatarModel> hidden_avatar_;
};

}  // namespace prehend
