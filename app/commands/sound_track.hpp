#pragma once

#include "export/wav_file.hpp"
#include "session/run_options.hpp"
#include "sound/mixer.hpp"

namespace prehend {

/// A replay's sound: into a file if one is named, and otherwise aloud.
class SoundTrack {
 public:
  SoundTrack(const std::optional<std::filesystem::path>& file, RunOptions options, double volume);

  /// After each step. It is heard from the recording's head, or else from where the window's camera
  /// starts.
  void add(const Simulation& simulation, const InputFrame& frame);
  /// Until the next `add`.
  void mute() { mixer_.listen_from(head_.value_or(Pose{}), 0.0); }
  void finish();

 private:
  RunOptions options_;
  double volume_;
  std::optional<WavFile> file_;
  Mixer mixer_;
  std::optional<Pose> head_;
};

}  // namespace prehend
