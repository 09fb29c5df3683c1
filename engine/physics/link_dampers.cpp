#include "physics/link_dampers.hpp"

#include <glm/matrix.hpp>
#include <span>

#include "physics/substep.hpp"

namespace prehend {
namespace {

double mean_inertia(const RigidNode& node) {
  return (node.inertia[0][0] + node.inertia[1][1] + node.inertia[2][2]) / 3.0;
}

}  // namespace

// A force f at an arm r is a spring of f r against turning, which weighs h² f r in a substep.
void LinkDampers::weigh(const Problem& problem) {
  needs_.assign(joints_.empty() ? 0 : problem.rigids.size(), 0.0);
  for (const auto& [first, count] : joints_) {
    const std::span<const PointTerm> terms{&problem.point_terms[first], count};
    if (terms.front().b.rigid == no_node) {
      continue;
    }
    Vec3 impulse{0.0};
    for (const PointTerm& term : terms) {
      impulse += term.slide.impulse;
    }
    const Vec3 anchor = (terms.front().point + terms.back().point) / 2.0;
    for (const std::size_t rigid : {terms.front().a.rigid, terms.front().b.rigid}) {
      needs_[rigid] +=
          h * glm::length(impulse) * glm::distance(anchor, problem.rigids[rigid].centre);
    }
  }
}

void LinkDampers::apply(Problem& problem) {
  weigh(problem);
  for (std::size_t rigid = 0; rigid < needs_.size(); ++rigid) {
    RigidNode& node = problem.rigids[rigid];
    if (const double damper = needs_[rigid] - mean_inertia(node); damper > 0.0) {
      const Vec3 momentum = node.inertia * node.coasting.angular;
      node.inertia += Mat3{damper};
      const Vec3 slowed = glm::inverse(node.inertia) * momentum;
      node.coasting = {node.coasting.at(node.centre) - glm::cross(slowed, node.centre), slowed};
    }
  }
}

bool LinkDampers::were_too_weak(const Problem& problem) {
  weigh(problem);
  for (std::size_t rigid = 0; rigid < needs_.size(); ++rigid) {
    if (needs_[rigid] > 2.0 * mean_inertia(problem.rigids[rigid])) {
      return true;
    }
  }
  return false;
}

}  // namespace prehend
