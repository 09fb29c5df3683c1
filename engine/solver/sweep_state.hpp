#pragma once

#include "solver/lanes.hpp"
#include "solver/problem.hpp"

// What the parts of the sweep solver share.

namespace prehend {

/// Impulses or velocities that sweeps improve, and that move on between sweeps along a conjugate
/// direction (Silcowitz-Hansen, Niebe and Erleben's nonsmooth nonlinear conjugate gradients).
class Unknowns {
 public:
  void reset(std::size_t size) {
    values_.assign(size, {});
    history_.resize(size);
  }

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  Wide& operator[](std::size_t i) { return values_[i].lanes; }
  const Wide& operator[](std::size_t i) const { return values_[i].lanes; }

  /// Call it before each sweep. `share` is of the last direction, and zero before the first two.
  void extrapolate(float share, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      auto& [start, direction] = history_[i];
      const Wide onward = share > 0.0F ? Wide{direction.lanes * share} : in_every_lane(0.0F);
      direction.lanes = onward + (values_[i].lanes - start.lanes);
      values_[i].lanes += onward;
      start.lanes = values_[i].lanes;
    }
  }

 private:
  struct History {
    Octet start;
    Octet direction;
  };

  std::vector<Octet> values_;
  std::vector<History> history_;
};

/// A rigid node, or the world. Its slot of the velocities holds that of its centre in lanes 0 to 2,
/// and its spin in lanes 3 to 5. A chain's slot holds its rates.
struct SweptNode {
  std::uint32_t slot = 0;
  Vec3 centre{0.0};
  double inverse_mass = 0.0;
  Mat3 inverse_inertia{0.0};
};

inline Wide to_lanes(const Vec3& first, const Vec3& second) {
  const glm::vec3 a{first};
  const glm::vec3 b{second};
  return Wide{a.x, a.y, a.z, b.x, b.y, b.z, 0.0F, 0.0F};
}

/// How much a sweep changed.
struct SweepChange {
  /// Twice the energy of the changes, each taken alone.
  double energy = 0.0;
  /// The square of the greatest speed by which a term was off.
  double squared_error = 0.0;

  void add(const SweepChange& other) {
    energy += other.energy;
    squared_error = std::max(squared_error, other.squared_error);
  }
};

/// The terms' own part of the dual cost, which is ½ `quadratic` − `linear`.
struct DualCost {
  /// Σ impulse² / weight.
  double quadratic = 0.0;
  /// Σ impulse · target.
  double linear = 0.0;

  void add(const DualCost& other) {
    quadratic += other.quadratic;
    linear += other.linear;
  }
};

}  // namespace prehend
