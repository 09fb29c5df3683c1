#pragma once

#include <prehend/scene.hpp>

#include "physics/world.hpp"

namespace prehend {

/// Times and scores one trial. It begins when a hand first presses on one of its objects.
class Scorekeeper {
 public:
  enum class Phase { waiting, running, over };

  void update(const Trial& trial, const World& world);

  [[nodiscard]] Phase phase() const { return phase_; }
  /// The objects that have come to rest in the goal, let go of.
  [[nodiscard]] std::size_t score() const { return score_; }
  [[nodiscard]] double seconds() const { return static_cast<double>(steps_) / frames_per_second; }

 private:
  Phase phase_ = Phase::waiting;
  std::size_t steps_ = 0;
  std::size_t score_ = 0;
  std::vector<bool> is_scored_;
};

}  // namespace prehend
