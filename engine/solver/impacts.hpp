#pragma once

#include "solver/newton_solver.hpp"

namespace prehend {

/// Makes rigid nodes rebound from each other, before the rest of a problem is solved. In each round
/// the contacts that are closing fast rebound together, and the others wait, so that an impact
/// passes along a row (Smith, Kaufman, Vouga, Tamstorf and Grinspun's generalised reflections). No
/// round adds energy. What is left after the last is absorbed.
class Impacts {
 public:
  void clear() { contacts_.clear(); }
  /// A contact whose surfaces are together.
  void add(std::size_t term, double restitution) { contacts_.push_back({term, restitution}); }

  /// Each of these changes the nodes' twists, and lets each contact that was struck have friction
  /// to match. This one is quick: it takes the bodies that strike each other for free.
  void rebound_freely(Problem& problem);
  /// Here a body is backed by what it rests on, by its joints and by the hand that holds it. The
  /// point terms are contacts between bodies from `first_contact` on.
  void rebound_supported(Problem& problem, std::size_t first_contact, NewtonSolver& solver);

 private:
  struct Closed {
    std::size_t term;
    double restitution;
  };
  struct Node {
    Mat3 inverse_inertia{0.0};
    /// Of the twist, in this round.
    Twist change;
    bool is_inverted = false;
    /// The last round that changed it.
    int has_moved_in = -1;
  };
  struct Strike {
    PointTerm* term;
    double restitution;
    double approach;
    /// Of each end, for a unit impulse.
    std::array<Twist, 2> responses;
    double mobility = 0.0;
    double impulse = 0.0;
  };

  void find_strikes(Problem& problem, int round);
  void solve_trial(const Problem& problem, std::size_t first_contact, bool with_strikes,
                   NewtonSolver& solver);
  void apply(const Strike& strike, double impulse);
  [[nodiscard]] double speed_gained(const Strike& strike) const;

  std::vector<Closed> contacts_;
  std::vector<Node> nodes_;
  std::vector<Strike> strikes_;
  /// The problem with only the terms that take part in a round.
  Problem trial_;
};

}  // namespace prehend
