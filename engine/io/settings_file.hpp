#pragma once

#include <filesystem>
#include <map>

#include "hand_mesh/drawn_skin.hpp"
#include "prehend/settings.hpp"
#include "rig/skinning.hpp"

namespace prehend {

/// What a pose can be bound to. From `panel` on they act only in the headset.
enum class Command {
  reset,
  undo,
  contacts,
  contact_map,
  pieces,
  hint,
  panel,
  recentre,
  teleport,
  turn_left,
  turn_right
};
inline constexpr std::array<std::string_view, 11> command_names{
    "reset scene", "undo",     "show contacts", "show contact map", "show pieces", "show hint",
    "show panel",  "recentre", "teleport",      "turn left",        "turn right"};

/// By the poses' names.
using PoseBindings = std::map<std::string, Command>;

inline constexpr double least_render_scale = 0.25;
inline constexpr double most_render_scale = 2.0;

/// `automatic` is the cheap level where a software rasteriser draws live, and otherwise the full
/// one.
enum class Quality { automatic, cheap, full };
inline constexpr std::array<std::string_view, 3> quality_names{"automatic", "cheap", "full"};

/// What the window shows and how the mouse works.
struct Preferences {
  bool show_contacts = false;
  bool show_contact_map = false;
  bool show_pieces = false;
  bool show_hint = true;
  bool antialias = true;
  /// Whether the hand goes to the object under the pointer when a button is pressed.
  bool reach = true;
  /// Whether the headset shows the real room behind the scene, if it can.
  bool passthrough = false;
  /// Of each side of the headset's picture, against the size that its runtime recommends.
  double render_scale = 1.0;
  SkinningMethod hand_skinning = SkinningMethod::cga;
  Quality quality = Quality::automatic;
  HandLook hand_look = HandLook::medium;
  /// From 0 to 1.
  double volume = 0.8;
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
