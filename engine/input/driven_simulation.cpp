#include "input/driven_simulation.hpp"

namespace prehend {

void DrivenSimulation::make(Change& change, const LoadListener& listener) {
  applier_.apply(change, simulation_, listener);
  if (starts_afresh(change)) {
    contact_map_.clear();
  }
}

void DrivenSimulation::take(const InputFrame& frame) {
  simulation_.set_input(frame);
  if (frames_++ > 0) {
    simulation_.step();
  }
}

void DrivenSimulation::restore(const Checkpoint& checkpoint) {
  simulation_.restore(checkpoint.state);
  applier_ = checkpoint.applier;
  contact_map_ = checkpoint.contact_map;
  frames_ = checkpoint.frames;
}

}  // namespace prehend
