#pragma once

#include "mesh/sphere_tree.hpp"
#include "mesh/surface_samples.hpp"
#include "planner/decision.hpp"
#include "simulation/simulation_state.hpp"

namespace prehend {

/// A box that is placed in the world.
struct Zone {
  Pose pose;
  Bounds box;

  [[nodiscard]] bool holds(const Vec3& point, double margin = 0.0) const {
    const Vec3 local = inverse(pose) * point;
    return box.overlaps({local, local}, margin);
  }
};

/// An object as it lies, in the world's frame. It refers to the state.
struct Target {
  Target(const SimulationState& where, std::size_t which, Side hand = Side::right);

  [[nodiscard]] Attributes attributes() const;
  [[nodiscard]] const Anatomy& anatomy() const { return state.anatomy(side); }
  /// Whether another body stands on it or in it, or is on a joint, and so may go with it.
  [[nodiscard]] bool carries(const Body& other) const;
  /// How many loose things lie against it, or all but, that it does not carry.
  [[nodiscard]] std::size_t neighbours() const;

  const SimulationState& state;
  std::size_t number;
  /// The hand that is to take it, if one will do.
  Side side;
  const SceneObject& object;
  const Body& body;
  Mesh mesh;
  SphereTree tree;
  std::vector<SurfaceSample> samples;
  Bounds bounds;
  /// The least width across it on the level.
  double width = infinity;
  /// Against skin.
  double friction = 0.0;
  /// By `Part::Kind`: as the scene names them, and a handle that is found.
  std::array<std::optional<Zone>, 3> parts;
};

/// Still enough to plan for, which a body is long before it sleeps.
inline bool is_still(const Body& body) {
  return body.reach() < 2.0 * millimetre * substep_time;
}

/// Steps until the objects have been still for a tenth of a second, or for 3 s. Returns the steps.
std::size_t settle(SimulationState& simulation, std::span<const std::size_t> objects);

/// A slender end that juts from a broader body, as seen along `up`: a mug's, a pan's or a hammer's.
std::optional<Zone> find_handle(std::span<const SurfaceSample> samples, const Vec3& up);

}  // namespace prehend
