#pragma once

#include <map>

#include "mesh/sphere_tree.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

/// Finds objects by their drawn triangles. It serves one scene, to which objects may be added.
class Picker {
 public:
  struct Hit {
    std::size_t object;
    Vec3 position;
    Vec3 normal;
  };

  /// The first object along the ray, among those that move as `only` says, or among all.
  std::optional<Hit> first_hit(const Simulation& simulation, Segment ray,
                               std::optional<Motion> only = std::nullopt);

  /// The nearest surface within the ball of an object that can be moved.
  std::optional<Hit> nearest(const Simulation& simulation, Sphere within);

 private:
  const SphereTree& tree_of(const Simulation& simulation, std::size_t object);

  /// Each with the count of changes that tools had then made to the object.
  std::map<std::size_t, std::pair<std::size_t, SphereTree>> trees_;
};

/// The box around an object's collision shape, along the axes of `frame`.
Bounds extent_in(const Pose& frame, const Simulation& simulation, std::size_t object,
                 std::optional<std::size_t> only_piece = {});

}  // namespace prehend
