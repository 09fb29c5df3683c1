#include "io/change_json.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "files/utf8_path.hpp"
#include "generic/overloaded.hpp"
#include "io/table_scene.hpp"
#include "rig/animation.hpp"
#include "rig/skinning.hpp"
#include "scene/checks.hpp"

namespace prehend {
namespace {

/// The members of one JSON object, each read with an error that names it.
class Fields {
 public:
  /// `what` is the object, for messages.
  Fields(const nlohmann::json& json, std::string_view what) : json_{json}, what_{what} {
    if (!json.is_object()) {
      throw InputError{fmt::format("{} must be a JSON object", what)};
    }
  }

  void allow_only(std::initializer_list<std::string_view> keys) const {
    for (const auto& item : json_.items()) {
      if (std::find(keys.begin(), keys.end(), item.key()) == keys.end()) {
        throw InputError{fmt::format("unknown key '{}' in {}{}", item.key(), what_,
                                     suggestion(item.key(), {keys.begin(), keys.size()}))};
      }
    }
  }

  [[nodiscard]] bool has(const std::string& key) const {
    return json_.contains(key) && !json_[key].is_null();
  }
  [[nodiscard]] const nlohmann::json& any(const std::string& key) const {
    return member(key, true, "");
  }
  [[nodiscard]] std::string text(const std::string& key) const {
    return member(key, any(key).is_string(), "text").get<std::string>();
  }
  [[nodiscard]] double number(const std::string& key) const {
    return member(key, any(key).is_number(), "a number").get<double>();
  }
  [[nodiscard]] std::size_t place(const std::string& key) const {
    const double value = number(key);
    return member(key, value >= 0.0 && value < 1e9 && value == std::floor(value),
                  "a whole number from 0")
        .get<std::size_t>();
  }
  /// False if it is absent.
  [[nodiscard]] bool flag(const std::string& key) const {
    return has(key) && member(key, any(key).is_boolean(), "true or false").get<bool>();
  }
  [[nodiscard]] const nlohmann::json& list(const std::string& key) const {
    return member(key, any(key).is_array(), "a list");
  }
  template <std::size_t count>
  [[nodiscard]] std::array<double, count> numbers(const std::string& key) const {
    const nlohmann::json& items = list(key);
    return member(key,
                  items.size() == count && std::all_of(items.begin(), items.end(),
                                                       [](auto& each) { return each.is_number(); }),
                  fmt::format("{} numbers", count))
        .template get<std::array<double, count>>();
  }
  [[nodiscard]] Vec3 vector(const std::string& key) const {
    const auto [x, y, z] = numbers<3>(key);
    return {x, y, z};
  }
  /// Its place among the names; 0 if it is absent.
  [[nodiscard]] std::size_t choice(const std::string& key,
                                   std::span<const std::string_view> names) const {
    return has(key) ? choose_word(text(key), key, {names.begin(), names.end()}) : 0;
  }

 private:
  [[nodiscard]] const nlohmann::json& member(const std::string& key, bool is_right,
                                             std::string_view kind) const {
    if (!has(key)) {
      throw InputError{fmt::format("{} needs '{}'", what_, key)};
    }
    if (!is_right) {
      throw InputError{fmt::format("'{}' of {} must be {}", key, what_, kind)};
    }
    return json_[key];
  }

  const nlohmann::json& json_;
  std::string what_;
};

nlohmann::json json_of(const Vec3& vector) {
  return {vector.x, vector.y, vector.z};
}

nlohmann::json json_of(const FileReference& file, const std::filesystem::path& folder) {
  const std::u8string relative = file.path.lexically_proximate(folder).generic_u8string();
  return {{"path", std::string{relative.begin(), relative.end()}},
          {"absolute", utf8_of(file.path)},
          {"checksum", file.checksum}};
}

FileReference file_from(const nlohmann::json& json, const std::filesystem::path& folder) {
  if (json.is_string()) {
    throw InputError{fmt::format(R"(a file is written as {{"path": {}}})", json.dump())};
  }
  const Fields fields{json, "a file"};
  fields.allow_only({"path", "absolute", "checksum"});
  FileReference file{folder / utf8_path(fields.text("path"))};
  if (fields.has("absolute")) {
    file.other_places.push_back(utf8_path(fields.text("absolute")));
  }
  file.other_places.push_back(folder / file.path.filename());
  file.checksum = fields.has("checksum") ? fields.text("checksum") : "";
  return file;
}

nlohmann::json json_of(const SettingsChange& change) {
  nlohmann::json json{{"values", change.values}};
  if (change.poses) {
    json["poses"] = nlohmann::json::array();
    for (const auto& [name, angles] : *change.poses) {
      json["poses"].push_back({{"name", name}, {"angles", angles}});
    }
  }
  return json;
}

SettingsChange settings_from(const Fields& fields) {
  SettingsChange change;
  if (fields.has("values")) {
    const Fields values{fields.any("values"), "'values'"};
    for (const auto& item : fields.any("values").items()) {
      change.values[item.key()] = values.number(item.key());
    }
  }
  if (fields.has("poses")) {
    change.poses.emplace();
    for (const nlohmann::json& each : fields.list("poses")) {
      const Fields pose{each, "a pose"};
      pose.allow_only({"name", "angles"});
      change.poses->push_back({pose.text("name"), pose.numbers<25>("angles")});
    }
  }
  require(check(changed({}, change)), "the settings");
  return change;
}

nlohmann::json json_of(const AnimationChange& change) {
  const AnimationState& state = change.playing;
  nlohmann::json json{
      {"object", change.object},
      {"playing", state.is_playing},
      {"time", state.time},
      {"interpolation", interpolation_names[static_cast<std::size_t>(state.interpolation)]},
      {"skinning", skinning_method_names[static_cast<std::size_t>(state.method)]},
      {"side_by_side", state.compares_methods}};
  if (state.animation) {
    json["animation"] = *state.animation;
  }
  return json;
}

AnimationChange animation_from(const Fields& fields) {
  fields.allow_only({"do", "object", "animation", "playing", "time", "interpolation", "skinning",
                     "side_by_side"});
  return {fields.text("object"),
          {fields.has("animation") ? std::optional{fields.place("animation")} : std::nullopt,
           fields.flag("playing"), fields.number("time"),
           static_cast<Interpolation>(fields.choice("interpolation", interpolation_names)),
           all_skinning_methods[fields.choice("skinning", skinning_method_names)],
           fields.flag("side_by_side")}};
}

nlohmann::json json_of(const BoneChange& change) {
  nlohmann::json json{{"object", change.object}, {"bone", change.bone}};
  if (change.adjustment) {
    json["turn"] = json_of(change.adjustment->turn);
    json["dilation"] = change.adjustment->dilation;
  }
  return json;
}

BoneChange bone_from(const Fields& fields) {
  fields.allow_only({"do", "object", "bone", "turn", "dilation"});
  BoneChange change{fields.text("object"), fields.place("bone")};
  if (fields.has("turn") || fields.has("dilation")) {
    change.adjustment = {fields.vector("turn"), fields.number("dilation")};
  }
  return change;
}

std::optional<std::size_t> demo_from(const Fields& fields) {
  return fields.has("demo") ? std::optional{fields.choice("demo", demo_names)} : std::nullopt;
}

Change other_change_from(const Fields& fields, std::string_view name,
                         const std::filesystem::path& folder) {
  if (name == name_of(AnimationChange{})) {
    return animation_from(fields);
  }
  if (name == name_of(BoneChange{})) {
    return bone_from(fields);
  }
  if (name == name_of(SettingsChange{})) {
    fields.allow_only({"do", "values", "poses"});
    return settings_from(fields);
  }
  if (name == name_of(ModelAddition{})) {
    fields.allow_only({"do", "file", "name", "position"});
    return ModelAddition{file_from(fields.any("file"), folder), fields.text("name"),
                         fields.vector("position")};
  }
  if (name == name_of(SceneChange{})) {
    fields.allow_only({"do", "demo", "keep_avatar"});
    return SceneChange{demo_from(fields), fields.flag("keep_avatar")};
  }
  fields.allow_only({"do", "shown"});
  return AvatarChange{fields.flag("shown")};
}

/// Numbers are written so that they read back to the bit.
std::string compact_text(const nlohmann::json& json) {
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

std::string json_text(const Change& change, const std::filesystem::path& folder) {
  using nlohmann::json;
  json fields = std::visit(
      Overloaded{[](SceneAction /*action*/) { return json::object(); },
                 [](const ObjectAction& each) {
                   return json{{"object", each.object}};
                 },
                 [&](const ModelAddition& each) {
                   return json{{"file", json_of(each.file, folder)},
                               {"name", each.name},
                               {"position", json_of(each.position)}};
                 },
                 [](const SceneChange& each) {
                   return json{{"demo", each.demo ? json(demo_names[*each.demo]) : json{}},
                               {"keep_avatar", each.keeps_avatar}};
                 },
                 [](const AvatarChange& each) {
                   return json{{"shown", each.is_shown}};
                 },
                 [](const auto& each) { return json_of(each); }},
      change);
  fields["do"] = name_of(change);
  return compact_text(fields);
}

std::string json_text(const RunStart& start, const std::filesystem::path& folder) {
  const SceneSource& scene = start.scene;
  nlohmann::json json = nlohmann::json::object();
  for (const FileReference& file : scene.files) {
    json["files"].push_back(json_of(file, folder));
  }
  if (scene.demo) {
    json["demo"] = demo_names[*scene.demo];
  }
  if (scene.hand_model) {
    json["hand_model"] = json_of(*scene.hand_model, folder);
  }
  if (scene.has_avatar) {
    json["avatar"] = true;
  }
  if (scene.avatar_model) {
    json["avatar_model"] = json_of(*scene.avatar_model, folder);
  }
  if (!start.settings.empty()) {
    json["settings"] = json_of(start.settings);
  }
  return compact_text(json);
}

Change change_from(const nlohmann::json& json, const std::filesystem::path& folder) {
  std::vector<std::string_view> names{scene_action_names.begin(), scene_action_names.end()};
  names.insert(names.end(), object_action_names.begin(), object_action_names.end());
  names.insert(names.end(), other_change_names.begin(), other_change_names.end());
  const std::size_t place = choose_word(Fields{json, "a change"}.text("do"), "change", names);
  const Fields fields{json, fmt::format("the change '{}'", names[place])};
  if (place < scene_action_names.size()) {
    fields.allow_only({"do"});
    return static_cast<SceneAction>(place);
  }
  if (const std::size_t kind = place - scene_action_names.size();
      kind < object_action_names.size()) {
    fields.allow_only({"do", "object"});
    return ObjectAction{static_cast<ObjectAction::Kind>(kind), fields.text("object")};
  }
  return other_change_from(fields, names[place], folder);
}

RunStart start_from(const nlohmann::json& json, const std::filesystem::path& folder) {
  const Fields fields{json, "the start"};
  fields.allow_only({"files", "demo", "hand_model", "avatar", "avatar_model", "settings"});
  const auto file = [&](const std::string& key) {
    return fields.has(key) ? std::optional{file_from(fields.any(key), folder)} : std::nullopt;
  };
  RunStart start{
      {{}, demo_from(fields), file("hand_model"), fields.flag("avatar"), file("avatar_model")}};
  if (fields.has("files")) {
    for (const nlohmann::json& each : fields.list("files")) {
      start.scene.files.push_back(file_from(each, folder));
    }
  }
  if (fields.has("settings")) {
    const Fields settings{fields.any("settings"), "'settings'"};
    settings.allow_only({"values", "poses"});
    start.settings = settings_from(settings);
  }
  return start;
}

}  // namespace prehend
