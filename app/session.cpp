#include "session.hpp"

#include <chrono>

#include "input/playback.hpp"
#include "run_setup.hpp"
#include "scene/stage.hpp"

namespace prehend {

Session::Session(Scene scene, const SimulationSettings& settings,
                 const std::optional<std::filesystem::path>& trace,
                 const std::optional<std::filesystem::path>& recording, TraceDetail detail)
    : simulation_{std::move(scene), settings},
      trace_{open_output(trace)},
      recording_{open_output(recording)},
      detail_{detail} {
  if (trace_) {
    trace_->write(trace_header());
  }
  if (recording_) {
    recording_->write(recording_header());
  }
}

double Session::step(const InputFrame& frame) {
  // Nothing is drawn on its way to where the user was carried.
  previous_ = frame.carried ? FrameState{} : capture(simulation_);
  const auto start = std::chrono::steady_clock::now();
  feed(simulation_, frame);
  if (std::exchange(has_started_, true)) {
    simulation_.step();
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  if (trace_) {
    trace_->write(trace_line(frame.time, simulation_, detail_));
  }
  if (recording_) {
    recording_->write(recording_line(frame));
    recording_->commit();
  }
  return taken.count();
}

void Session::reset(const SimulationSettings& settings) {
  Simulation fresh{stage_of(simulation_).first_scene(), settings};
  auto old = stage_of(simulation_).characters().begin();
  for (auto& [object, character] : stage_of(fresh).characters()) {
    character.resume(old++->second);
  }
  exchange(std::move(fresh));
}

Simulation Session::exchange(Simulation other) {
  previous_ = {};
  return std::exchange(simulation_, std::move(other));
}

void Session::finish() {
  if (trace_) {
    trace_->commit();
  }
}

}  // namespace prehend
