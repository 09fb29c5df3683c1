#pragma once

#include "generic/dice.hpp"
#include "refine/rollout.hpp"

namespace prehend {

/// Proposes adjustments a generation at a time: first to find one that keeps the objects to their
/// paths, and then a smaller one. What it proposes depends only on the verdicts that it was told.
class Evolution {
 public:
  static constexpr std::size_t generation_size = 8;

  struct Tried {
    Adjustment adjustment;
    Verdict verdict;
  };

  /// For the hands that come near something.
  explicit Evolution(std::vector<Side> sides);

  /// None once it has finished.
  std::vector<Adjustment> ask();
  void tell(const Tried& tried);

  /// There is one after the first generation.
  [[nodiscard]] const Tried& best() const { return best_.value(); }
  /// From 0 to 1.
  [[nodiscard]] double progress() const;

 private:
  [[nodiscard]] bool has_answer() const { return best_ && !best_->verdict.loss; }
  Adjustment mutated(Adjustment parent, double size, double share);
  std::vector<Adjustment> explore();
  std::vector<Adjustment> shrink();

  std::vector<Side> sides_;
  Dice dice_;
  std::optional<Tried> best_;
  /// The best of this line of descent, best first.
  std::vector<Tried> parents_;
  std::size_t generation_ = 0;
  std::size_t shrinkings_ = 0;
  /// Generations since this line last did clearly better, and lines that were given up.
  std::size_t stale_ = 0;
  std::size_t restarts_ = 0;
};

}  // namespace prehend
