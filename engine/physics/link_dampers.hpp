#pragma once

#include "solver/problem.hpp"

namespace prehend {

/// Tension pulls a chain's links into line, like springs that a substep is too long for when the
/// links are light. Each link's spin is damped by just as much as keeps that stable (Andrews,
/// Teichmann and Kry's use of geometric stiffness). A link that needs none gets none.
class LinkDampers {
 public:
  void clear() { joints_.clear(); }
  /// The point terms, one or two, that lock a joint.
  void add_joint(std::size_t first_term, std::size_t count) {
    joints_.push_back({first_term, count});
  }

  /// For the loads that the terms have as their first guesses.
  void apply(Problem& problem);
  /// For the loads that they have been solved for.
  [[nodiscard]] bool were_too_weak(const Problem& problem);

 private:
  void weigh(const Problem& problem);

  std::vector<std::array<std::size_t, 2>> joints_;
  /// kg·m², for each node: the inertia that its loads ask for.
  std::vector<double> needs_;
};

}  // namespace prehend
