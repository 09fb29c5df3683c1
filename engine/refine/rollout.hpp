#pragma once

#include "input/frame_pacer.hpp"
#include "refine/adjustment.hpp"
#include "refine/steering.hpp"

namespace prehend {

/// A replay of changed frames, between two steps.
struct Checkpoint {
  SavedState simulation;
  FramePacer pacer;
  Steering steering{};
  std::size_t next_frame = 0;
  /// The one that was in force. The next takes over from it smoothly.
  std::optional<Adjustment> adjustment;
};

/// The moment from which an object was too far from its path, and the farthest that it then went.
struct Loss {
  std::size_t step = 0;
  ObjectId object = 0;
  PoseError off;
};

struct Verdict {
  std::optional<Loss> loss;
  /// How far and for how long the objects strayed, in tolerances times seconds.
  double straying = 0.0;
  /// Metres, by which the fingertips were moved on average.
  double change = 0.0;
};

/// What a replay that is kept adds to.
struct Harvest {
  std::vector<InputFrame> frames;
  /// The worst where a path ends.
  PoseError final_error;
};

/// Replays changed frames exactly as `Playback` will, in a simulation of its own.
class Rollout {
 public:
  Rollout(const Capture& capture, const Scene& scene, const SimulationSettings& settings,
          const PoseError& tolerance);

  [[nodiscard]] Checkpoint start() const;
  /// Up to the step `end`, or until the motion is beyond saving.
  Verdict try_out(const Checkpoint& from, const Adjustment& adjustment, std::size_t end);
  /// Moves the checkpoint on to the step `end`.
  void keep(Checkpoint& checkpoint, const Adjustment& adjustment, std::size_t end, Harvest& kept);

 private:
  [[nodiscard]] InputFrame adjusted(const Checkpoint& at, const Adjustment& adjustment,
                                    std::size_t first_step) const;
  /// Tells `take` of each frame that the step needed, before and after its change.
  template <typename Take>
  void step(Checkpoint& at, const Adjustment& adjustment, std::size_t first_step, const Take& take);
  [[nodiscard]] PoseError off_path(const FollowedObject& object, std::size_t step) const;

  const Capture* capture_;
  Simulation simulation_;
  PoseError tolerance_;
};

}  // namespace prehend
