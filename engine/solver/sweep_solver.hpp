#pragma once

#include <memory>

#include "solver/problem.hpp"
#include "solver/workers.hpp"

namespace prehend {

/// Finds a problem's impulses by projected Gauss-Seidel sweeps, from those of the last substep. A
/// sweep's cost is linear in the number of terms, which suits a heap. Wherever it stops, the
/// impulses have added no more energy than the terms' targets give. The result does not depend on
/// the number of workers.
class SweepSolver {
 public:
  SweepSolver();
  SweepSolver(SweepSolver&& other) noexcept;
  SweepSolver& operator=(SweepSolver&& other) noexcept;
  ~SweepSolver();

  /// With fewer rigid nodes than this, a problem is not shared among workers.
  static constexpr std::size_t least_shared = 300;

  enum class Accuracy { rough, fine };

  void solve(Problem& problem, Accuracy accuracy, Workers& workers);
  /// The same problem, after `Problem::drop_corrections`.
  void solve_again(Workers& workers);

 private:
  class Sweeps;
  std::unique_ptr<Sweeps> sweeps_;
};

}  // namespace prehend
