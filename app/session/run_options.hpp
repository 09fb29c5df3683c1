#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/settings_file.hpp"

namespace prehend {

/// What the window and `replay` have in common.
struct RunOptions {
  /// A scene file, or models to stand on a table.
  std::vector<std::filesystem::path> scene;
  /// Its place in `demo_names`, if no file is given.
  std::optional<std::size_t> demo;
  std::optional<std::filesystem::path> hand_model;
  bool has_avatar = false;
  std::optional<std::filesystem::path> avatar_model;
  std::optional<std::filesystem::path> settings;
  std::optional<std::filesystem::path> trace;
  std::optional<std::filesystem::path> screenshot;
  std::array<unsigned, 2> size{1280, 720};
  /// Yaw and pitch in degrees, and perhaps the distance; or nothing.
  std::vector<double> camera;
  bool show_contacts = false;
  bool show_contact_map = false;
  bool show_pieces = false;
  std::optional<Quality> quality;
  std::optional<HandLook> hand_look;
  bool validate = false;
  unsigned threads = 0;
};

struct WindowOptions {
  RunOptions run;
  std::optional<std::filesystem::path> record;
  std::optional<std::size_t> frames;
  bool in_headset = false;
  bool has_no_mirror = false;
  std::optional<double> render_scale;
  std::optional<bool> passthrough;
  std::vector<std::string> gloves;
  std::optional<std::filesystem::path> rules;
};

}  // namespace prehend
