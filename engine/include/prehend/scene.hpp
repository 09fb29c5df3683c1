#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "prehend/anatomy.hpp"
#include "prehend/mesh.hpp"
#include "prehend/settings.hpp"
#include "prehend/surgery.hpp"

// NOLINTBEGIN(readability-redundant-member-init): callers may omit those members under -Wextra.
namespace prehend {

/// Names an object of a `Simulation`. Until one is removed, it is the object's place in the scene's
/// list. The id of one that was removed is never given again.
using ObjectId = std::size_t;

/// A mesh with its convex pieces. Any number of objects and simulations may share one.
struct Model;

/// A whole body, which `load_avatar` makes.
struct AvatarModel;

struct Box {
  /// The full size.
  Vec3 size{0.05};
};

struct Ball {
  double radius = 0.03;
};

/// Along Y.
struct Cylinder {
  double radius = 0.03;
  double height = 0.1;
};

using Shape = std::variant<Box, Ball, Cylinder, std::shared_ptr<const Model>>;

enum class Motion {
  simulated,
  fixed,
  /// It goes where it is sent, whatever is in the way, and pushes and carries by contact. It passes
  /// through fixed and kinematic objects.
  kinematic
};

/// A generated texture for a box, a ball or a cylinder.
enum class Pattern { plain, grain, label, pips, stripes };

/// A box, in its object's frame, by which the planner may take it.
struct Part {
  enum class Kind { side, top, handle };

  Kind kind = Kind::handle;
  Vec3 centre{0.0};
  Vec3 size{0.05};
};

/// Holds an object to the world or to another object. Its position is 0 where the object starts, in
/// metres for a slider and in degrees otherwise. The object does not collide with its parent. Nor
/// does it with fixed objects, unless its chain of parents ends at a loose one.
struct Joint {
  enum class Kind { hinge, slider, ball };

  Kind kind = Kind::hinge;
  /// In the object's frame.
  Vec3 anchor{0.0};
  Vec3 axis{0.0, 1.0, 0.0};
  /// The least and the most. A ball's axis leans by at most the second.
  std::optional<std::array<double, 2>> limits{};
  /// Where the spring draws a hinge or a slider to.
  double rest = 0.0;
  /// N/m, N·s/m and N for a slider; otherwise N·m/rad, N·m·s/rad and N·m.
  double spring = 0.0;
  double damping = 0.0;
  double friction = 0.0;
  /// An earlier object's place in the scene's list; none for the world.
  std::optional<std::size_t> parent{};
};

/// Makes a simulated object soft, or gives a character flesh over its bones.
struct Elasticity {
  /// Young's modulus in Pa, from 1 kPa to 10 MPa.
  double young = 30e3;
  /// From 0, as for a sponge, to 0.49, which keeps its volume.
  double poisson = 0.3;
  /// About how many finite elements it has, from 1 to 20,000. More show finer dents, and take
  /// longer. By default 250, or 1500 for a character.
  std::optional<std::size_t> elements{};
};

struct SceneObject {
  std::string name;
  Shape shape;
  Motion motion = Motion::simulated;
  /// Of the shape's own origin.
  Pose pose;
  Material material = Material::wood;
  /// kg. By default, the volume times the material's density.
  std::optional<double> mass;
  /// If given, the coefficient in every contact of this object.
  std::optional<double> friction;
  /// sRGB, from 0 to 1. By default, the model's own or the material's.
  std::optional<Vec3> color;
  Pattern pattern = Pattern::plain;
  /// °C.
  double temperature = 20.0;
  bool fragile = false;
  std::vector<std::string> tasks;
  std::vector<Part> parts{};
  std::optional<Joint> joint{};
  /// At the start.
  Velocity velocity{};
  /// Makes it cut while a hand holds it, or all the time if it is kinematic. The built-in tools
  /// need none.
  std::optional<Tool> tool{};
  /// None for one that is rigid.
  std::optional<Elasticity> elasticity{};
};

/// A timed test of moving objects into a box of space.
struct Trial {
  std::string name;
  /// Places in the scene's list.
  std::vector<std::size_t> objects;
  Vec3 goal_centre{0.0};
  Vec3 goal_size{0.1};
  double seconds = 60.0;
};

struct Scene {
  Vec3 gravity{0.0, -9.81, 0.0};
  /// If given, it overrides the size fitted from tracking.
  std::optional<HandSize> hand;
  std::vector<SceneObject> objects;
  /// The skin and shape of both hands. Null for the built-in hand.
  std::shared_ptr<const HandModel> hand_model{};
  /// Null for hands alone.
  std::shared_ptr<const AvatarModel> avatar{};
  std::vector<Trial> trials{};
};

/// Reads a scene file and the models that it names. Throws `InputError`.
[[nodiscard]] Scene load_scene(const std::filesystem::path& file);

/// One of those that `--demo` names. Throws `InputError`.
[[nodiscard]] Scene demo_scene(const std::string& name);

/// Reads a settings file, without what is only the window's. Throws `InputError`.
[[nodiscard]] SimulationSettings load_simulation_settings(const std::filesystem::path& file);

/// These make models for objects that move so. Unless that is `fixed`, they are cut into convex
/// pieces, which can take seconds and may be done on any thread. They throw `InputError`.
[[nodiscard]] std::shared_ptr<const Model> make_model(TriangleMesh mesh,
                                                      Motion motion = Motion::simulated);
[[nodiscard]] std::shared_ptr<const Model> load_model(const std::filesystem::path& file,
                                                      Motion motion = Motion::simulated,
                                                      double scale = 1.0);
/// A rigged model, which a fixed object can animate. Throws `InputError`.
[[nodiscard]] std::shared_ptr<const Model> load_character(const std::filesystem::path& file,
                                                          double scale = 1.0);
/// "mug"; "room", to be fixed; the tools "scalpel", "blade" and "drill"; or the characters "bar"
/// and "limb". Throws `InputError`.
[[nodiscard]] std::shared_ptr<const Model> built_in_model(const std::string& name,
                                                          double scale = 1.0);

/// As it is drawn, in its own frame.
[[nodiscard]] TriangleMesh triangles_of(const Shape& shape);

/// Reads a rigged hand, or a mapping file that names one. Throws `InputError`.
[[nodiscard]] std::shared_ptr<const HandModel> load_hand_model(const std::filesystem::path& file);

/// Reads a rigged humanoid, or with no file gives the built-in figure. Throws `InputError`.
[[nodiscard]] std::shared_ptr<const AvatarModel> load_avatar(
    const std::filesystem::path& file = {});

}  // namespace prehend
// NOLINTEND(readability-redundant-member-init)
