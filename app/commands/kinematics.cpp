#include <fmt/format.h>
#include <fmt/ranges.h>

#include <prehend/error.hpp>

#include "commands/commands.hpp"
#include "export/obj_file.hpp"
#include "hand/reachability.hpp"
#include "hand/workspace.hpp"
#include "mesh/mass.hpp"
#include "scene/checks.hpp"
#include "scene/shapes.hpp"
#include "session/console.hpp"
#include "session/run_setup.hpp"
#include "text/words.hpp"

namespace prehend {
namespace {

void set_limit(const std::string& text, FingerChain& chain) {
  const std::size_t mark = text.find('=');
  const std::size_t joint = choose_word(text.substr(0, mark), "joint",
                                        {chain.joint_names().begin(), chain.joint_names().end()});
  double lower = 0.0;
  double upper = 0.0;
  char more = 0;
  if (mark == std::string::npos ||
      // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion): overflow is out of range.
      std::sscanf(text.c_str() + mark, "=%lf,%lf%c", &lower, &upper, &more) != 2 ||
      !(lower >= -180.0 && lower <= upper && upper <= 180.0)) {
    throw InputError{
        fmt::format("'{}' is not JOINT=LEAST,MOST in degrees, such as pip=0,30", text)};
  }
  chain.limits[joint] = {lower * degree, upper * degree};
}

Anatomy anatomy_for(const KinematicsOptions& options) {
  const HandSize size = hand_size(options.hand_length, options.hand_breadth);
  require(check(size), "the hand");
  return make_anatomy(Side::right, size);
}

FingerChain chain_for(const KinematicsOptions& options) {
  FingerChain chain{anatomy_for(options), options.finger};
  if (options.has_thesis_limits) {
    chain.use_thesis_limits();
  }
  for (const std::string& limit : options.limits) {
    set_limit(limit, chain);
  }
  return chain;
}

/// A ring or little finger that is given four angles keeps its arch flat.
DigitAngles angles_for(const FingerChain& chain, std::span<const double> degrees) {
  if (degrees.size() != chain.count && (degrees.size() != 4 || chain.digit == thumb)) {
    throw InputError{fmt::format("this digit has {} angles: {}", chain.count,
                                 fmt::join(chain.joint_names(), ", "))};
  }
  DigitAngles angles{};
  std::transform(degrees.begin(), degrees.end(), &angles[chain.count - degrees.size()],
                 [](double each) { return each * degree; });
  return angles;
}

Pose frame_for(const KinematicsOptions& options, const FingerChain& chain) {
  return options.is_local ? chain.base : Pose{};
}

std::string list_of(std::span<const double> values, double unit = 1.0) {
  std::vector<double> shown(values.size());
  std::transform(values.begin(), values.end(), shown.begin(),
                 [&](double value) { return std::round(value / unit * 1e9) / 1e9 + 0.0; });
  return fmt::format("[{}]", fmt::join(shown, ", "));
}

std::string torques_field(const KinematicsOptions& options, const FingerChain& chain,
                          const DigitAngles& angles) {
  if (!options.load) {
    return "";
  }
  const DigitAngles torques =
      chain.torques(angles, frame_for(options, chain).rotation * *options.load);
  return ", \"torques\": " + list_of(std::span{torques}.first(chain.count));
}

}  // namespace

void run_forward(const KinematicsOptions& options) {
  const FingerChain chain = chain_for(options);
  const DigitAngles angles = angles_for(chain, options.angles);
  if (chain.clamped(angles) != angles) {
    report("warning", "these angles are outside the joints' limits");
  }
  const Vec3 tip = inverse(frame_for(options, chain)) * chain.pose(angles).tip;
  fmt::print("{{\"tip\": {}{}}}\n", list_of(std::array{tip.x, tip.y, tip.z}),
             torques_field(options, chain, angles));
}

void run_inverse(const KinematicsOptions& options) {
  const FingerChain chain = chain_for(options);
  const IkSolution solution =
      solve_ik(chain, frame_for(options, chain) * options.target, options.method,
               options.angles.empty() ? chain.neutral() : angles_for(chain, options.angles));
  fmt::print("{{\"angles\": {}, \"error\": {:.9f}{}}}\n",
             list_of(std::span{solution.angles}.first(chain.count), degree), solution.error,
             torques_field(options, chain, solution.angles));
  if (!solution.reaches()) {
    throw Unavailable{fmt::format("the target is {:.1f} mm out of reach; the nearest pose is given",
                                  solution.error / millimetre)};
  }
}

void run_workspace(const KinematicsOptions& options) {
  const FingerChain chain = chain_for(options);
  warn_unless_named(options.output, ".obj");
  OutputFile output{options.output};
  Workspace workspace = find_workspace(
      chain, (chain.count > 4 ? 4.0 : 3.0) * millimetre * anatomy_for(options).girth);
  move_mesh(workspace.boundary, to_matrix(to_motor(inverse(frame_for(options, chain)))));
  std::vector<NamedMesh> sets{{"type_I", {}}, {"type_II", {}}, {"type_III", {}}};
  std::array<double, 3> areas{};
  for (const Face& face : workspace.boundary.faces) {
    const auto set = static_cast<std::size_t>(workspace.sets[face[0]]);
    const Triangle triangle = workspace.boundary.triangle(face);
    append(sets[set].mesh, {{triangle.begin(), triangle.end()}, {{0, 1, 2}}});
    areas[set] += glm::length(area_vector(triangle));
  }
  for (NamedMesh& set : sets) {
    set.mesh = weld(set.mesh);
  }
  output.write(obj_text(
      options.splits_sets ? sets : std::vector{NamedMesh{"workspace", workspace.boundary}}));
  output.commit();
  fmt::print("{{\"volume\": {:.4g}, \"areas\": {}}}\n", mass_properties(workspace.boundary).volume,
             list_of(areas));
}

void run_reach(const KinematicsOptions& options) {
  const FingerChain chain = chain_for(options);
  require(check(options.wrist, "--wrist", "--wrist"), "the wrist");
  const Scene scene = load_scene(scene_source(options.run, {}), console_listener());
  const SceneObject& object = scene.objects[object_named(scene, options.object)];
  const Pose wrist{options.wrist.position, glm::normalize(options.wrist.rotation)};
  const double gap =
      reach_gap(chain, inverse(wrist) * object.pose, SphereTree{mesh_of(object.shape)});
  fmt::print("{{\"reachable\": {}, \"gap\": {:.6f}}}\n", gap == 0.0, gap);
  if (gap > 0.0) {
    throw Unavailable{fmt::format("'{}' is {:.1f} mm out of reach", object.name, gap / millimetre)};
  }
}

}  // namespace prehend
