#pragma once

#include <filesystem>
#include <map>

#include "prehend/settings.hpp"
#include "rig/skinning.hpp"

namespace prehend {

/// What a pose can be bound to. From `panel` on they act only in the headset.
enum class Command {
  reset,
  undo,
  contacts,
  pieces,
  hint,
  panel,
  recentre,
  teleport,
  turn_left,
  turn_right
};
inline constexpr std::array<std::string_view, 10> command_names{
    "reset scene", "undo",     "show contacts", "show pieces", "show hint",
    "show panel",  "recentre", "teleport",      "turn left",   "turn right"};

/// By the poses' names.
using PoseBindings = std::map<std::string, Command>;

/// What the window shows and how the mouse works.
struct Preferences {
  bool show_contacts = false;
  bool show_pieces = false;
  bool show_hint = true;
  bool antialias = true;
  /// Whether the hand goes to the object under the pointer when a button is pressed.
  bool reach = true;
  SkinningMethod hand_skinning = SkinningMethod::cga;
  PoseBindings bindings;
};

struct Settings {
  SimulationSettings simulation;
  Preferences preferences;
};

/// What the file leaves out keeps its default. Throws `InputError`.
Settings load_settings(const std::filesystem::path& file);

/// Makes the file's folder if it must.
void save_settings(const std::filesystem::path& file, Settings settings);

}  // namespace prehend
