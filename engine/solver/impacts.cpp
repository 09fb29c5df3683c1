#include "solver/impacts.hpp"

#include <glm/matrix.hpp>
#include <span>
#include <utility>

namespace prehend {
namespace {

/// m/s. A rebound that would be slower is left out, so that things come to rest.
constexpr double least_rebound = 0.04;
constexpr int sweeps_per_round = 24;

int most_rounds(const Problem& problem) {
  return 8 + static_cast<int>(std::min<std::size_t>(problem.rigids.size(), 200));
}

double kinetic_energy(std::span<const RigidNode> nodes, Twist RigidNode::*motion) {
  double twice = 0.0;
  for (const RigidNode& node : nodes) {
    const Twist& twist = node.*motion;
    twice += node.mass * length_squared(twist.at(node.centre)) +
             glm::dot(twist.angular, node.inertia * twist.angular);
  }
  return twice / 2.0;
}

}  // namespace

void Impacts::find_strikes(Problem& problem, int round) {
  strikes_.clear();
  const auto has_changed = [&](const Link& link) {
    return link.rigid != no_node && nodes_[link.rigid].has_moved_in >= round - 1;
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
      node = {
          node.is_inverted ? node.inverse_inertia : glm::inverse(body.inertia), {}, true, round};
      const Vec3 push = end == 0 ? strike.term->normal : -strike.term->normal;
      const Vec3 spin = node.inverse_inertia * glm::cross(strike.term->point - body.centre, push);
      strike.responses[end] = {push / body.mass - glm::cross(spin, body.centre), spin};
      strike.mobility += glm::dot(strike.responses[end].at(strike.term->point), push);
    }
  }
}

void Impacts::apply(const Strike& strike, double impulse) {
  for (std::size_t end = 0; end < 2; ++end) {
    if (const std::size_t rigid = (end == 0 ? strike.term->a : strike.term->b).rigid;
        rigid != no_node) {
      nodes_[rigid].change.add(strike.responses[end], impulse);
    }
  }
}

double Impacts::speed_gained(const Strike& strike) const {
  const auto at = [&](const Link& link) {
    return link.rigid == no_node ? Vec3{0.0} : nodes_[link.rigid].change.at(strike.term->point);
  };
  return glm::dot(at(strike.term->a) - at(strike.term->b), strike.term->normal);
}

void Impacts::rebound_freely(Problem& problem) {
  for (int round = 0; round < most_rounds(problem); ++round) {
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

void Impacts::solve_trial(const Problem& problem, std::size_t first_contact, bool with_strikes,
                          NewtonSolver& solver) {
  trial_.point_terms = problem.point_terms;
  trial_.drop_corrections();
  for (PointTerm& term : std::span{trial_.point_terms}.subspan(first_contact)) {
    term.target = term.push > 0.0 ? term.target : never_met;
    term.slide.cap = 0.0;
  }
  for (const Strike& strike : strikes_) {
    PointTerm& term =
        trial_.point_terms[static_cast<std::size_t>(strike.term - problem.point_terms.data())];
    term = {term.a, term.b, term.point, term.normal, term.weight, with_strikes ? 0.0 : never_met};
  }
  solver.solve(trial_);
}

// By Poisson's rule: the impulse that stops the approach, and as much again times the restitution.
void Impacts::rebound_supported(Problem& problem, std::size_t first_contact, NewtonSolver& solver) {
  const double energy = kinetic_energy(problem.rigids, &RigidNode::coasting);
  for (int round = 0; round < most_rounds(problem); ++round) {
    find_strikes(problem, round);
    if (strikes_.empty()) {
      return;
    }
    trial_ = problem;
    solve_trial(problem, first_contact, true, solver);
    for (Strike& strike : strikes_) {
      const auto number = static_cast<std::size_t>(strike.term - problem.point_terms.data());
      strike.impulse = (1.0 + strike.restitution) * trial_.point_terms[number].push;
      apply(strike, strike.impulse);
    }
    for (std::size_t rigid = 0; rigid < nodes_.size(); ++rigid) {
      trial_.rigids[rigid].coasting.add(std::exchange(nodes_[rigid].change, {}), 1.0);
    }
    solve_trial(problem, first_contact, false, solver);
    // With friction at the supports the rule can add energy. Only a hand may.
    if (problem.chains.empty() && !(kinetic_energy(trial_.rigids, &RigidNode::twist) <= energy)) {
      return;
    }
    for (const Strike& strike : strikes_) {
      strike.term->slide.cap += strike.term->slide.cap_per_push * strike.impulse;
    }
    problem.rigids = trial_.rigids;
    for (Node& node : nodes_) {
      node.has_moved_in = round;
    }
  }
}

}  // namespace prehend
