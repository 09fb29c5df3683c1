#pragma once

#include "cga/euclid.hpp"
#include "input/resampler.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

/// Plays a recording of any rate at the simulation's, from its first `t` to its last.
class Playback {
 public:
  explicit Playback(const std::filesystem::path& file);

  /// The input for the next step, or none after the last.
  std::optional<InputFrame> next();
  [[nodiscard]] const std::string& warning() const { return reader_.warning(); }

 private:
  RecordingReader reader_;
  std::optional<InputFrame> unread_;
  Resampler resampler_;
  double start_ = 0.0;
  double newest_time_ = -infinity;
  std::size_t steps_ = 0;
};

/// Tells the simulation where the frame's hands are, or that they are lost.
void feed(Simulation& simulation, const InputFrame& frame);

}  // namespace prehend
