#include "io/settings_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "files/output_file.hpp"
#include "files/text_file.hpp"
#include "files/toml_table.hpp"
#include "gestures/pose_recogniser.hpp"
#include "physics/materials.hpp"
#include "scene/tunables.hpp"

namespace prehend {
namespace {

constexpr int settings_version = 1;

std::vector<std::pair<std::string_view, bool*>> switches_of(Preferences& preferences) {
  return {{"show_contacts", &preferences.show_contacts},
          {"show_contact_map", &preferences.show_contact_map},
          {"show_pieces", &preferences.show_pieces},
          {"show_hint", &preferences.show_hint},
          {"antialias", &preferences.antialias},
          {"reach", &preferences.reach},
          {"passthrough", &preferences.passthrough}};
}

std::string pair_key(const MaterialFacts& a, const MaterialFacts& b) {
  return fmt::format("{}-{}", a.name, b.name);
}

void read_tunables(const TomlTable& root, SimulationSettings& settings) {
  const auto tunables = tunables_of(settings);
  for (const Tunable& each : tunables) {
    const std::optional<TomlTable> table = root.table(each.section);
    if (!table) {
      continue;
    }
    std::vector<std::string_view> keys;
    for (const Tunable& other : tunables) {
      if (other.section == each.section) {
        keys.push_back(other.key);
      }
    }
    table->allow_only(keys);
    *each.value = table->number(each.key).value_or(*each.value);
    table->require(
        check_range(std::string{each.key}, *each.value, each.least, each.most, each.unit));
  }
}

void read_materials(const TomlTable& table, MaterialTable& materials) {
  std::vector<std::string> keys;
  for (const MaterialFacts& a : all_materials) {
    for (const MaterialFacts& b : all_materials) {
      keys.push_back(pair_key(a, b));
      if (const std::optional<TomlTable> pair = table.table(keys.back())) {
        pair->allow_only({"friction", "restitution"});
        Surface& surface = materials.between(a.material, b.material);
        surface = {pair->number("friction").value_or(surface.friction),
                   pair->number("restitution").value_or(surface.restitution)};
        pair->require(check(surface));
      }
    }
  }
  table.allow_only(std::vector<std::string_view>{keys.begin(), keys.end()});
}

void read_preferences(const TomlTable& table, Preferences& preferences) {
  std::vector<std::string_view> keys{"skinning", "render_scale", "quality", "hand_look", "volume"};
  preferences.quality = static_cast<Quality>(table.choice("quality", quality_names).value_or(0));
  if (const std::optional<std::size_t> look = table.choice("hand_look", hand_look_names)) {
    preferences.hand_look = static_cast<HandLook>(*look);
  }
  preferences.volume = table.number("volume").value_or(preferences.volume);
  table.require(check_range("volume", preferences.volume, 0.0, 1.0, ""));
  preferences.render_scale = table.number("render_scale").value_or(preferences.render_scale);
  table.require(check_range("render_scale", preferences.render_scale, least_render_scale,
                            most_render_scale, "x"));
  preferences.hand_skinning =
      all_skinning_methods[table.choice("skinning", skinning_method_names).value_or(0)];
  for (const auto& [key, value] : switches_of(preferences)) {
    keys.push_back(key);
    *value = table.flag(key).value_or(*value);
  }
  table.allow_only(keys);
}

/// An entry with angles is a recorded pose; one without only binds an everyday pose.
void read_poses(const TomlTable& root, Settings& settings) {
  std::set<std::string> names;
  for (const TomlTable& table : root.tables("pose")) {
    table.allow_only({"name", "angles", "command"});
    RecordedPose pose{table.text("name").value_or("")};
    if (const auto angles = table.numbers("angles", "[q1, …, q25]", pose.angles.size())) {
      std::copy(angles->begin(), angles->end(), pose.angles.begin());
      table.require(check(pose));
      settings.simulation.poses.push_back(pose);
    } else {
      const PoseRecogniser everyday;
      std::vector<std::string_view> known;
      known.reserve(everyday.count());
      for (std::size_t i = 0; i < everyday.count(); ++i) {
        known.push_back(everyday.name(i));
      }
      const std::optional<std::size_t> chosen = table.choice("name", known);
      pose.name = chosen ? known[*chosen] : "";
      table.require(check(pose));
    }
    if (!names.insert(pose.name).second) {
      throw table.error("name", fmt::format("the pose '{}' is given twice", pose.name));
    }
    if (const std::optional<std::size_t> command = table.choice("command", command_names)) {
      settings.preferences.bindings[pose.name] = static_cast<Command>(*command);
    }
  }
}

std::string poses_text(const Settings& settings) {
  std::string text;
  PoseBindings unwritten = settings.preferences.bindings;
  const auto begin_entry = [&](const std::string& name) {
    text += fmt::format("\n[[pose]]\nname = {}\n", quoted_text(name));
    if (const auto bound = unwritten.extract(name)) {
      text += fmt::format("command = \"{}\"\n",
                          command_names[static_cast<std::size_t>(bound.mapped())]);
    }
  };
  for (const RecordedPose& pose : settings.simulation.poses) {
    begin_entry(pose.name);
    text += fmt::format("angles = [{}]\n", fmt::join(pose.angles, ", "));
  }
  while (!unwritten.empty()) {
    begin_entry(std::string{unwritten.begin()->first});
  }
  return text;
}

}  // namespace

SimulationSettings load_simulation_settings(const std::filesystem::path& file) {
  return load_settings(file).simulation;
}

Settings load_settings(const std::filesystem::path& file) {
  const TomlTable root = TomlTable::parse(read_text(file), file);
  root.check_version(settings_version);
  root.allow_only({"version", "grip", "coupling", "thresholds", "materials", "window", "pose"});
  Settings settings;
  read_poses(root, settings);
  read_tunables(root, settings.simulation);
  if (const std::optional<TomlTable> table = root.table("materials")) {
    read_materials(*table, settings.simulation.materials);
  }
  if (const std::optional<TomlTable> table = root.table("window")) {
    read_preferences(*table, settings.preferences);
  }
  return settings;
}

void save_settings(const std::filesystem::path& file, Settings settings) {
  std::string text = fmt::format("version = {}\n", settings_version);
  std::string_view section;
  for (const Tunable& each : tunables_of(settings.simulation)) {
    if (std::exchange(section, each.section) != each.section) {
      text += fmt::format("\n[{}]\n", section);
    }
    text += fmt::format("{} = {}  # {}\n", each.key, *each.value, each.unit);
  }
  text += fmt::format(
      "\n[window]\nskinning = \"{}\"\n",
      skinning_method_names[static_cast<std::size_t>(settings.preferences.hand_skinning)]);
  for (const auto& [key, value] : switches_of(settings.preferences)) {
    text += fmt::format("{} = {}\n", key, *value);
  }
  text += fmt::format("quality = \"{}\"\nhand_look = \"{}\"\nvolume = {}\n",
                      quality_names[static_cast<std::size_t>(settings.preferences.quality)],
                      hand_look_names[static_cast<std::size_t>(settings.preferences.hand_look)],
                      settings.preferences.volume);
  text += fmt::format("render_scale = {}\n\n[materials]\n", settings.preferences.render_scale);
  for (std::size_t i = 0; i < all_materials.size(); ++i) {
    for (const MaterialFacts& other : std::span{all_materials}.subspan(i)) {
      const Surface& surface =
          settings.simulation.materials.between(all_materials[i].material, other.material);
      text += fmt::format("{} = {{ friction = {}, restitution = {} }}\n",
                          pair_key(all_materials[i], other), surface.friction, surface.restitution);
    }
  }
  save_text(file, text + poses_text(settings));
}

}  // namespace prehend
