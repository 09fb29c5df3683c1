#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/changes.hpp"
#include "io/scene_source.hpp"

// How a recording spells its start and its changes. `folder` is the recording's, and is absolute.

namespace prehend {

/// What a run began with.
struct RunStart {
  SceneSource scene;
  /// From the defaults.
  SettingsChange settings;
};

std::string json_text(const Change& change, const std::filesystem::path& folder);
std::string json_text(const RunStart& start, const std::filesystem::path& folder);

/// These throw `InputError` with the cause alone.
Change change_from(const nlohmann::json& json, const std::filesystem::path& folder);
RunStart start_from(const nlohmann::json& json, const std::filesystem::path& folder);

}  // namespace prehend
