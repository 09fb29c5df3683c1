#pragma once

#include "solver/problem.hpp"

namespace prehend {

/// Joints are solved as if they were linear, which fails in two ways. Tension pulls a chain's links
/// into line, like springs that a substep is too long for when the links are light (Andrews,
/// Teichmann and Kry's geometric stiffness). And a link may be whipped through much of a turn in
/// one substep. Each link's spin is damped by just as much as prevents both, which is mostly not at
/// all.
class LinkDampers {
 public:
  /// For a new island or substep.
  void reset() { links_.clear(); }
  /// For each attempt at it, once the problem has its rigid nodes.
  void begin(const Problem& problem);
  /// At which the node is expected to turn in this substep.
  [[nodiscard]] Vec3 spin_of(const Link& link) const {
    return link.rigid == no_node ? Vec3{0.0} : links_[link.rigid].spin;
  }
  /// The point terms, one or two, that lock a joint.
  void add_joint(std::size_t first_term, std::size_t count) {
    joints_.push_back({first_term, count});
  }
  /// For the loads that the terms have as their first guesses.
  void apply(Problem& problem);

  /// Learns from the solved problem. True if it should be posed and solved again.
  bool revise(const Problem& problem);

 private:
  struct Node {
    Vec3 spin{0.0};
    /// kg·m²: the inertia that its loads ask for, and the damper that its spin does.
    double for_loads = 0.0;
    double for_spin = 0.0;
    /// m. From the axis that it turns about to its farthest joint.
    double arm = 0.0;
  };

  void weigh(const Problem& problem);

  std::vector<std::array<std::size_t, 2>> joints_;
  /// One for each rigid node.
  std::vector<Node> links_;
};

}  // namespace prehend
