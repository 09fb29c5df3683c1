#pragma once

#include <mutex>

#include "analysis/finger_forces.hpp"
#include "input/driven_simulation.hpp"
#include "input/step_reader.hpp"

namespace prehend {

/// A replay as far as it has been run, with enough to return to any step of it. One thread may add
/// to it while others read.
class Timeline {
 public:
  /// What is plotted of one step.
  struct Sample {
    double time = 0.0;
    PerSide<FingerForces> forces;
    /// The name of its last change, if it has any.
    std::string_view change;
  };
  using Checkpoint = std::shared_ptr<const DrivenSimulation::Checkpoint>;

  /// `run` has just taken the step, whose changes it has therefore loaded.
  void add(RecordedStep step, const DrivenSimulation& run);

  /// Appends the samples that the list lacks.
  void update(std::vector<Sample>& samples) const;
  [[nodiscard]] RecordedStep step(std::size_t number) const;
  /// The last that is not after that step.
  [[nodiscard]] Checkpoint checkpoint_for(std::size_t step) const;

 private:
  mutable std::mutex mutex_;
  std::deque<RecordedStep> steps_;
  std::vector<Sample> samples_;
  /// Every other is dropped whenever there are too many.
  std::vector<Checkpoint> checkpoints_;
  std::size_t steps_a_checkpoint_ = 30;
};

/// Goes to any step of a timeline, by simulating from the checkpoint before it. What it shows there
/// is what the replay had, to the bit.
class Playhead {
 public:
  /// At the first step, which the timeline must have.
  explicit Playhead(const Timeline& timeline);

  /// Takes one step, or jumps to a checkpoint. Returns the step's frame, unless things have jumped.
  std::optional<InputFrame> move_toward(std::size_t target);

  [[nodiscard]] std::size_t step() const { return run_.frames() - 1; }
  [[nodiscard]] const DrivenSimulation& run() const { return run_; }

 private:
  const Timeline& timeline_;
  DrivenSimulation run_;
  /// Shortly before the last target, so that stepping back is quick in a long timeline too.
  Timeline::Checkpoint recent_;
};

}  // namespace prehend
