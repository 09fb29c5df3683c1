#include "io/object_models.hpp"

#include "io/output_file.hpp"
#include "io/piece_cache.hpp"
#include "io/rig_file.hpp"
#include "io/text_file.hpp"
#include "scene/built_in_models.hpp"
#include "scene/built_in_rigs.hpp"
#include "scene/built_in_tools.hpp"
#include "scene/character.hpp"

namespace prehend {
namespace {

using namespace std::string_view_literals;

/// The rigged ones, the mug, and then the tools in the order of their kinds.
constexpr std::array built_in_names{"bar"sv, "limb"sv, "mug"sv, "scalpel"sv, "blade"sv, "drill"sv};
constexpr std::size_t first_tool = 3;
constexpr std::array rig_makers{make_bar, make_limb};

template <typename Make>
auto at_key(const TomlTable& table, std::string_view key, Make make) {
  try {
    return make();
  } catch (const InputError& failure) {
    throw table.error(key, failure.what());
  }
}

Performance read_performance(const TomlTable& object, const Rig& rig) {
  Performance performance;
  std::vector<std::string_view> methods{skinning_method_names.begin(), skinning_method_names.end()};
  methods.emplace_back("all");
  const std::size_t method = object.choice("skinning", methods).value_or(0);
  performance.compares_methods = method == all_skinning_methods.size();
  performance.method = all_skinning_methods[method % all_skinning_methods.size()];
  if (const std::string name = object.text("animation").value_or(""); !name.empty()) {
    performance.animation = at_key(object, "animation", [&] { return find_animation(rig, name); });
  }
  if (object.has("mass") || lower_case(object.text("motion").value_or("")) == "simulated") {
    throw object.error("motion",
                       "a character moves only by its animation; leave out 'motion' and 'mass'");
  }
  return performance;
}

}  // namespace

std::shared_ptr<const Model> ObjectModels::read(const TomlTable& object, Motion motion) {
  ImportOptions options{std::nullopt, object.number("scale").value_or(1.0)};
  if (const auto up = object.choice("up", std::array{"y"sv, "z"sv})) {
    options.up = static_cast<UpAxis>(*up);
  }
  if (object.text("model").value_or("").find('.') != std::string::npos) {
    throw object.error("model", "'model' names one that is built in; give a file as 'mesh'");
  }
  const std::optional<std::size_t> built_in = object.choice("model", built_in_names);
  const std::filesystem::path path = object.path("mesh").value_or("");
  if (built_in ? *built_in < rig_makers.size()
               : object.has("animation") || object.has("skinning")) {
    RiggedModel model = at_key(object, "mesh", [&] {
      return built_in ? rig_makers[*built_in]() : import_rig(path, options, listener_);
    });
    if (built_in && options.scale != 1.0) {
      transform_model(model, {{}, {}, {options.scale}});
    }
    const Performance performance = read_performance(object, model.rig);
    return make_character_model({std::move(model), performance});
  }
  if (built_in >= first_tool) {
    return make_tool(static_cast<Tool::Kind>(*built_in - first_tool), options.scale);
  }
  std::shared_ptr<const Model>& model = rigid_[{built_in, path, options.up, options.scale, motion}];
  if (!model) {
    model = at_key(object, "mesh", [&] {
      std::vector<ModelPart> parts;
      if (built_in) {
        parts.push_back({make_mug(), {glm::vec3{0.8F}}});
        reorient(parts, UpAxis::y, Dilator{options.scale});
      } else {
        parts = import_model(path, options, listener_);
      }
      if (motion == Motion::fixed) {
        return fixed_model(std::move(parts));
      }
      return finish_model(std::move(parts), built_in ? "the mug" : path.filename().string(),
                          cache_folder(), listener_);
    });
  }
  return model;
}

}  // namespace prehend
