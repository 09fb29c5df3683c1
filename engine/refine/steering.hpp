#pragma once

#include "prehend/simulation.hpp"
#include "refine/hand_change.hpp"

namespace prehend {

/// Moves the wrists by the least that keeps what they carry near its path. It is only a way to find
/// a change: what it does is written into the frames.
class Steering {
 public:
  /// After a step. An object may stray by `allowed`; with none, the wrists go back.
  void update(const Capture& capture, const Simulation& simulation, std::size_t step,
              const std::optional<PoseError>& allowed);

  [[nodiscard]] const WristChange& change(Side side) const { return change_[side]; }

 private:
  [[nodiscard]] WristChange wanted(const Capture& capture, const Simulation& simulation,
                                   std::size_t step, Side side, const FollowedObject& object,
                                   const PoseError& allowed) const;

  PerSide<WristChange> change_;
  PerSide<WristChange> rate_;
};

}  // namespace prehend
