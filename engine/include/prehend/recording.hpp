#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>

#include "prehend/simulation.hpp"

namespace prehend {

/// Plays a recording of any rate at the simulation's, from its first `t` to its last. `prehend
/// replay` calls `make_changes` for each frame, gives it to `Simulation::set_input`, and steps
/// after all but the first.
class Playback {
 public:
  /// This and `next` throw `InputError` for a bad line.
  explicit Playback(const std::filesystem::path& file);
  Playback(Playback&& other) noexcept;
  Playback& operator=(Playback&& other) noexcept;
  ~Playback();

  /// With the scene and the settings that the recording began with; empty space and the defaults if
  /// it does not say. Throws `InputError`.
  [[nodiscard]] Simulation first_simulation() const;

  /// None after the last.
  std::optional<InputFrame> next();
  /// Does what the user did just before that frame: resets, undoing, adding models, changing the
  /// scene or the settings, and so on. Throws `InputError` for one that cannot be done.
  void make_changes(Simulation& simulation);
  /// Empty, unless changes were passed over or the file's last line turned out to be cut off.
  [[nodiscard]] const std::string& warning() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Their times must not fall. Throws `InputError`, and has then left the file as it was.
void save_recording(const std::filesystem::path& file, std::span<const InputFrame> frames);

}  // namespace prehend
