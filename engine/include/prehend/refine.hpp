#pragma once

#include <functional>
#include <span>

#include "prehend/error.hpp"
#include "prehend/scene.hpp"

namespace prehend {

struct TimedPose {
  /// Seconds, on the recording's clock.
  double time = 0.0;
  Pose pose;
};

/// How an object really moved, at any rate.
struct ObjectPath {
  /// Its name in the scene.
  std::string object;
  /// Their times must not fall.
  std::vector<TimedPose> poses;
};

struct RefineOptions {
  /// Those of the replay. Here, 0 threads means one for each core.
  SimulationSettings settings;
  /// Metres and degrees: how near to its path an object must be where that rests or ends. On the
  /// way it may be 2.5 times as far.
  double distance = 0.02;
  double angle = 15.0;
  /// Seconds. A search that ends within it gives the same frames on any number of threads.
  double budget = 600.0;
  /// Is told the fraction that is done, on the caller's thread. It may throw to abandon the search.
  std::function<void(double)> progress;
};

struct Refinement {
  /// With the times and forms of those that were given.
  std::vector<InputFrame> frames;
  /// Metres at the centre of mass, and degrees: the worst among the objects, where their paths end.
  double object_error = 0.0;
  double object_angle = 0.0;
  /// Metres by which the fingertips were moved: the mean over all tips and frames, and the most.
  double fingertip_change = 0.0;
  double largest_fingertip_change = 0.0;
  /// The budget ended the search for a smaller change, so another run may give other frames.
  bool was_cut_short = false;
};

/// No change was found. The message gives the time and the object.
class MotionLost : public Unavailable {
 public:
  using Unavailable::Unavailable;
};

/// Every frame of a recording of hands. Throws `InputError`.
[[nodiscard]] std::vector<InputFrame> load_recording(const std::filesystem::path& file);

/// Reads `t` and `objects` from each line of a trace. Throws `InputError`.
[[nodiscard]] std::vector<ObjectPath> load_object_paths(const std::filesystem::path& trace);

/// Searches for a small, smooth change to the frames, after which a replay of them moves the
/// scene's simulated objects along their paths. Throws `InputError` for bad input, and
/// `MotionLost`.
[[nodiscard]] Refinement refine_recording(const Scene& scene, std::span<const InputFrame> frames,
                                          std::span<const ObjectPath> paths,
                                          const RefineOptions& options = {});

}  // namespace prehend
