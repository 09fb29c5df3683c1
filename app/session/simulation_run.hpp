#pragma once

#include "input/driven_simulation.hpp"
#include "io/recording.hpp"
#include "io/trace.hpp"
#include "render/frame_state.hpp"

namespace prehend {

/// A simulation that is being run: it takes frames and changes, and keeps their trace and
/// recording.
class SimulationRun {
 public:
  struct Outputs {
    std::optional<std::filesystem::path> trace;
    TraceDetail detail = TraceDetail::poses;
    std::optional<std::filesystem::path> recording;
  };

  SimulationRun(const SceneSource& scene, const SimulationSettings& settings,
                const Outputs& outputs);

  /// Throws `InputError`, and has then changed and recorded nothing.
  void make(Change& change);
  /// Returns the seconds that the simulation took.
  double step(const InputFrame& frame, bool maps_contacts);
  /// Puts the trace in its place. The recording is in place, a whole line at a time, all along.
  void finish();

  [[nodiscard]] const DrivenSimulation& driven() const { return driven_; }
  [[nodiscard]] const Simulation& simulation() const { return driven_.simulation(); }
  /// `fraction` of the way through the last step.
  [[nodiscard]] FrameState state(double fraction, bool with_contacts) const {
    return interpolate(previous_, capture(simulation(), with_contacts), fraction);
  }

 private:
  DrivenSimulation driven_;
  std::optional<OutputFile> trace_;
  TraceDetail detail_;
  std::optional<RecordingWriter> recording_;
  FrameState previous_;
};

}  // namespace prehend
