#include "session/simulation_run.hpp"

#include <chrono>

#include "session/console.hpp"
#include "session/run_setup.hpp"

namespace prehend {

SimulationRun::SimulationRun(const SceneSource& scene, const SimulationSettings& settings,
                             const Outputs& outputs)
    : driven_{Simulation{load_scene(scene, console_listener()), settings}},
      trace_{open_output(outputs.trace)},
      detail_{outputs.detail} {
  if (trace_) {
    trace_->write(trace_header());
  }
  if (outputs.recording) {
    recording_.emplace(*outputs.recording, RunStart{scene, difference({}, settings)});
  }
}

void SimulationRun::make(Change& change) {
  driven_.make(change, console_listener());
  if (starts_afresh(change)) {
    previous_ = {};
  }
  if (recording_) {
    recording_->add(change);
  }
}

double SimulationRun::step(const InputFrame& frame, bool maps_contacts) {
  // Nothing is drawn on its way to where the user was carried.
  previous_ = frame.carried ? FrameState{} : capture(simulation());
  const auto start = std::chrono::steady_clock::now();
  driven_.take(frame);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  if (maps_contacts) {
    driven_.map_contacts();
  } else {
    driven_.clear_contact_map();
  }
  if (trace_) {
    trace_->write(trace_line(frame.time, simulation(), detail_));
  }
  if (recording_) {
    recording_->add(frame);
  }
  return taken.count();
}

void SimulationRun::finish() {
  if (trace_) {
    trace_->commit();
  }
}

}  // namespace prehend
