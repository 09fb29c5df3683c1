#pragma once

#include <filesystem>

#include "prehend/settings.hpp"

namespace prehend {

/// What the window shows and how the mouse works.
struct Preferences {
  bool show_contacts = false;
  bool show_pieces = false;
  bool show_hint = true;
  bool antialias = true;
  /// Whether the hand goes to the object under the pointer when a button is pressed.
  bool reach = true;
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
