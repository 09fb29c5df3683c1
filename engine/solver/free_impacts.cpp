#include "solver/free_impacts.hpp"

#include <glm/matrix.hpp>
#include <utility>

namespace prehend {
namespace {

constexpr int sweeps_per_round = 24;

}  // namespace

void FreeImpacts::find_strikes(Problem& problem, int round) {
  strikes_.clear();
  const auto has_changed = [&](const Link& link) {
    return link.rigid != no_node && nodes_[link.rigid].round >= round - 1;
  };
  for (const auto& [number, restitution] : contacts_) {
    PointTerm& term = problem.point_terms[number];
    if (round > 0 && !has_changed(term.a) && !has_changed(term.b)) {
      continue;
    }
    if (const double approach = problem.approach_at(term); restitution * approach > least_rebound) {
      strikes_.push_back({&term, restitution, approach});
    }
  }
  if (round == 0 && !strikes_.empty()) {
    nodes_.assign(problem.rigids.size(), {});
  }
  for (Strike& strike : strikes_) {
    for (std::size_t end = 0; end < 2; ++end) {
      const std::size_t rigid = (end == 0 ? strike.term->a : strike.term->b).rigid;
      if (rigid == no_node) {
        continue;
      }
      const RigidNode& body = problem.rigids[rigid];
      Node& node = nodes_[rigid];
      node = {node.round < 0 ? glm::inverse(body.inertia) : node.inverse_inertia, {}, round};
      const Vec3 push = end == 0 ? strike.term->normal : -strike.term->normal;
      const Vec3 spin = node.inverse_inertia * glm::cross(strike.term->point - body.centre, push);
      strike.responses[end] = {push / body.mass - glm::cross(spin, body.centre), spin};
      strike.mobility += glm::dot(strike.responses[end].at(strike.term->point), push);
    }
  }
}

void FreeImpacts::apply(const Strike& strike, double impulse) {
  for (std::size_t end = 0; end < 2; ++end) {
    if (const std::size_t rigid = (end == 0 ? strike.term->a : strike.term->b).rigid;
        rigid != no_node) {
      nodes_[rigid].change.add(strike.responses[end], impulse);
    }
  }
}

double FreeImpacts::speed_gained(const Strike& strike) const {
  const auto at = [&](const Link& link) {
    return link.rigid == no_node ? Vec3{0.0} : nodes_[link.rigid].change.at(strike.term->point);
  };
  return glm::dot(at(strike.term->a) - at(strike.term->b), strike.term->normal);
}

void FreeImpacts::rebound(Problem& problem, std::span<const ClosedContact> contacts) {
  contacts_ = contacts;
  for (int round = 0; round < most_impact_rounds(problem); ++round) {
    find_strikes(problem, round);
    if (strikes_.empty()) {
      return;
    }
    // The impulses that just stop the approach, and then as much again times the restitution.
    double error = infinity;
    for (int sweep = 0; sweep < sweeps_per_round && error > least_rebound / 100.0; ++sweep) {
      error = 0.0;
      for (Strike& strike : strikes_) {
        const double more =
            std::max((strike.approach - speed_gained(strike)) / strike.mobility, -strike.impulse);
        strike.impulse += more;
        apply(strike, more);
        error = std::max(error, std::abs(more) * strike.mobility);
      }
    }
    for (Strike& strike : strikes_) {
      apply(strike, strike.restitution * strike.impulse);
      strike.impulse *= 1.0 + strike.restitution;
    }
    // At a scale s of these impulses, the kinetic energy changes by ½ s² given − s taken.
    double taken = 0.0;
    double given = 0.0;
    for (const Strike& strike : strikes_) {
      taken += strike.impulse * strike.approach;
      given += strike.impulse * speed_gained(strike);
    }
    const double scale = given > 2.0 * taken ? 2.0 * taken / given : 1.0;
    for (const Strike& strike : strikes_) {
      strike.term->slide.cap += strike.term->slide.cap_per_push * scale * strike.impulse;
      for (const std::size_t rigid : {strike.term->a.rigid, strike.term->b.rigid}) {
        if (rigid != no_node) {
          problem.rigids[rigid].twist.add(nodes_[rigid].change, scale);
          problem.rigids[rigid].coasting.add(std::exchange(nodes_[rigid].change, {}), scale);
        }
      }
    }
  }
}

}  // namespace prehend
