#pragma once

#include <memory>

#include "physics/problem.hpp"

namespace prehend {

/// Minimises a problem's cost by Newton's method, with a direct solve and an exact line search, so
/// that a 5 g die between strong fingers is no harder than a brick. Friction's bounds are held
/// still during each Newton step, which keeps the cost convex, and follow the normal impulses
/// between steps (after Castro, Han and Masterjohn's lagged contact model).
class Solver {
 public:
  Solver();
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  void solve(Problem& problem);

 private:
  class Newton;
  std::unique_ptr<Newton> newton_;
};

}  // namespace prehend
