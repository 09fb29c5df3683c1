#include "io/object_models.hpp"

#include "files/text_file.hpp"
#include "import/rig_file.hpp"
#include "io/model_making.hpp"
#include "props/character_model.hpp"
#include "rig/animation.hpp"
#include "rig/skinning.hpp"

namespace prehend {
namespace {

using namespace std::string_view_literals;

template <typename Make>
auto at_key(const TomlTable& table, std::string_view key, Make make) {
  try {
    return make();
  } catch (const InputError& failure) {
    throw table.error(key, failure.what());
  }
}

AnimationState read_animation_state(const TomlTable& object, const Rig& rig) {
  AnimationState animation_state;
  std::vector<std::string_view> methods{skinning_method_names.begin(), skinning_method_names.end()};
  methods.emplace_back("all");
  const std::size_t method = object.choice("skinning", methods).value_or(0);
  animation_state.compares_methods = method == all_skinning_methods.size();
  animation_state.method = all_skinning_methods[method % all_skinning_methods.size()];
  const std::string name = object.has("animation") && !object.has_text("animation")
                               ? fmt::format("{}", object.number("animation").value())
                               : object.text("animation").value_or("");
  if (!name.empty()) {
    animation_state.animation =
        at_key(object, "animation", [&] { return find_animation(rig, name); });
  }
  if (object.has("mass") || lower_case(object.text("motion").value_or("fixed")) != "fixed") {
    throw object.error("motion",
                       "a character moves only by its animation; leave out 'motion' and 'mass'");
  }
  return animation_state;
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
  if (built_in ? *built_in < built_in_rig_count
               : object.has("animation") || object.has("skinning")) {
    RiggedModel model = at_key(object, "mesh", [&] {
      return built_in ? make_built_in_rig(*built_in, options.scale)
                      : import_rig(path, options, listener_);
    });
    const AnimationState animation_state = read_animation_state(object, model.rig);
    return make_character_model({std::move(model), animation_state});
  }
  std::shared_ptr<const Model>& model = rigid_[{built_in, path, options.up, options.scale, motion}];
  if (!model) {
    model = at_key(object, "mesh", [&] {
      return built_in ? make_built_in(*built_in, options.scale, motion, listener_)
                      : load_model(path, motion, options, listener_);
    });
  }
  return model;
}

}  // namespace prehend
