#include "input/timeline.hpp"

namespace prehend {

void Timeline::add(RecordedStep step, const DrivenSimulation& run) {
  constexpr std::size_t most_checkpoints = 64;
  const Sample sample{
      step.frame.time,
      {finger_forces(run.simulation(), Side::left), finger_forces(run.simulation(), Side::right)},
      step.changes.empty() ? "" : name_of(step.changes.back().change)};
  const Checkpoint checkpoint =
      (run.frames() - 1) % steps_a_checkpoint_ == 0
          ? std::make_shared<const DrivenSimulation::Checkpoint>(run.save())
          : nullptr;
  const std::scoped_lock lock{mutex_};
  steps_.push_back(std::move(step));
  samples_.push_back(sample);
  if (checkpoint) {
    checkpoints_.push_back(checkpoint);
  }
  if (checkpoints_.size() > most_checkpoints) {
    steps_a_checkpoint_ *= 2;
    std::erase_if(checkpoints_,
                  [&](auto& each) { return (each->frames - 1) % steps_a_checkpoint_ != 0; });
  }
}

void Timeline::update(std::vector<Sample>& samples) const {
  const std::scoped_lock lock{mutex_};
  samples.insert(samples.end(), samples_.begin() + std::ssize(samples), samples_.end());
}

RecordedStep Timeline::step(std::size_t number) const {
  const std::scoped_lock lock{mutex_};
  return steps_.at(number);
}

Timeline::Checkpoint Timeline::checkpoint_for(std::size_t step) const {
  const std::scoped_lock lock{mutex_};
  return checkpoints_.at(step / steps_a_checkpoint_);
}

Playhead::Playhead(const Timeline& timeline)
    : timeline_{timeline}, run_{Simulation{Scene{}}}, recent_{timeline.checkpoint_for(0)} {
  run_.restore(*recent_);
}

std::optional<InputFrame> Playhead::move_toward(std::size_t target) {
  /// Restoring costs more than a few steps.
  constexpr std::size_t nearby = 30;
  Timeline::Checkpoint start = timeline_.checkpoint_for(target);
  start = recent_->frames > start->frames && recent_->frames <= target + 1 ? recent_ : start;
  if (target < step() || start->frames > run_.frames() + nearby) {
    run_.restore(*start);
    return std::nullopt;
  }
  RecordedStep next = timeline_.step(run_.frames());
  bool has_jumped = next.frame.carried.has_value();
  for (RecordedChange& each : next.changes) {
    run_.make(each.change, {});
    has_jumped = has_jumped || starts_afresh(each.change);
  }
  run_.take(next.frame);
  run_.map_contacts();
  if (step() % nearby == 0 && target < step() + nearby) {
    recent_ = std::make_shared<const DrivenSimulation::Checkpoint>(run_.save());
  }
  return has_jumped ? std::nullopt : std::optional{next.frame};
}

}  // namespace prehend
