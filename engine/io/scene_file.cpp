#include "io/scene_file.hpp"

#include <fmt/core.h>

#include <set>

#include "hand/anatomy.hpp"
#include "io/object_fittings.hpp"
#include "io/object_models.hpp"
#include "io/text_file.hpp"
#include "io/toml_table.hpp"
#include "physics/materials.hpp"
#include "scene/shapes.hpp"

namespace prehend {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

constexpr int scene_version = 1;
constexpr std::array shape_keys{"box"sv, "sphere"sv, "cylinder"sv, "mesh"sv, "model"sv, "shape"sv};

class SceneReader {
 public:
  explicit SceneReader(const LoadListener& listener) : models_{listener} {}

  Scene read(const TomlTable& root) {
    root.check_version(scene_version);
    root.allow_only({"version", "gravity", "hand", "object"});
    Scene scene;
    scene.gravity = root.vector("gravity").value_or(scene.gravity);
    root.require(check_gravity(scene.gravity));
    if (const std::optional<TomlTable> hand = root.table("hand")) {
      scene.hand = read_hand(*hand);
    }
    const std::vector<TomlTable> tables = root.tables("object");
    if (tables.size() > most_objects) {
      throw root.error("object", fmt::format("a scene holds at most {} objects", most_objects));
    }
    // Models are slow to load, so every other fault is looked for first.
    for (const TomlTable& table : tables) {
      scene.objects.push_back(read_object(table, scene.objects));
    }
    for (std::size_t i = 0; i < tables.size(); ++i) {
      if (tables[i].has("mesh") || tables[i].has("model")) {
        scene.objects[i].shape = models_.read(tables[i]);
      }
      if (character_of(scene.objects[i]) != nullptr) {
        scene.objects[i].motion = Motion::fixed;
      }
    }
    return scene;
  }

 private:
  static HandSize read_hand(const TomlTable& table) {
    table.allow_only({"length", "breadth"});
    const HandSize size = hand_size(table.number("length"), table.number("breadth"));
    table.require(check(size));
    return size;
  }

  static Shape read_shape(const TomlTable& table) {
    const auto shapes = std::count_if(shape_keys.begin(), shape_keys.end(),
                                      [&](std::string_view key) { return table.has(key); });
    if (shapes != 1) {
      throw table.error("", fmt::format("this object has {} shapes; give it one of box, sphere, "
                                        "cylinder, mesh, model and [[object.shape]]",
                                        shapes));
    }
    const double scale = table.number("scale").value_or(1.0);
    table.require(check_range("scale", scale, 1e-6, 1e6, ""));
    if (table.has("up") && !table.has("mesh")) {
      throw table.error("up", "'up' is only for a mesh; turn other shapes with 'rotation'");
    }
    return read_primitive(table, scale).value_or(Shape{});
  }

  SceneObject read_object(const TomlTable& table, std::span<const SceneObject> earlier) {
    table.allow_only({"name",  "box",       "sphere",   "cylinder", "mesh",        "model",
                      "up",    "scale",     "motion",   "position", "rotation",    "material",
                      "mass",  "friction",  "color",    "pattern",  "temperature", "fragile",
                      "tasks", "animation", "skinning", "shape",    "part",        "joint"});
    if ((table.has("animation") || table.has("skinning")) && !table.has("mesh") &&
        !table.has("model")) {
      throw table.error("animation", "only a rigged mesh or model can be animated");
    }
    SceneObject object;
    object.name = table.text("name").value_or(fmt::format("object_{}", names_.size() + 1));
    if (!names_.insert(object.name).second) {
      throw table.error("name", fmt::format("the name '{}' is already taken; give each object its "
                                            "own",
                                            object.name));
    }
    object.shape = read_shape(table);
    object.pose.position = table.vector("position").value_or(Vec3{0.0});
    if (const auto q = table.numbers("rotation", "[x, y, z, w]", 4)) {
      object.pose.rotation = {(*q)[3], (*q)[0], (*q)[1], (*q)[2]};
    }
    constexpr std::array motions{"simulated"sv, "fixed"sv};
    object.motion = static_cast<Motion>(table.choice("motion", motions).value_or(0));
    std::array<std::string_view, all_materials.size()> materials;
    std::transform(all_materials.begin(), all_materials.end(), materials.begin(),
                   [](const MaterialFacts& facts) { return facts.name; });
    if (const std::optional<std::size_t> material = table.choice("material", materials)) {
      object.material = all_materials[*material].material;
    }
    object.mass = table.number("mass");
    object.friction = table.number("friction");
    if (const auto rgb = table.numbers("color", "[red, green, blue]", 3)) {
      object.color = Vec3{(*rgb)[0], (*rgb)[1], (*rgb)[2]};
    }
    object.pattern = static_cast<Pattern>(table.choice("pattern", pattern_names).value_or(0));
    object.temperature = table.number("temperature").value_or(object.temperature);
    object.fragile = table.flag("fragile").value_or(false);
    object.tasks = table.texts("tasks");
    object.parts = read_parts(table);
    object.joint = read_joint(table, object, earlier);
    table.require(check(object));
    if (table.has("shape")) {
      read_shapes(table, object);
    }
    return object;
  }

  ObjectModels models_;
  std::set<std::string> names_;
};

}  // namespace

Scene parse_scene(std::string_view text, const fs::path& file, const LoadListener& listener) {
  return SceneReader{listener}.read(TomlTable::parse(text, file));
}

Scene load_scene(const fs::path& file, const LoadListener& listener) {
  return parse_scene(read_text(file), file, listener);
}

Scene load_scene(const fs::path& file) {
  return load_scene(file, {});
}

}  // namespace prehend
