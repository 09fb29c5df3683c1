#pragma once

#include <utility>

#include "input/resampler.hpp"
#include "physics/body.hpp"

namespace prehend {

/// Says which of a recording's frames each step needs, and makes the step's input from them.
class FramePacer {
 public:
  /// The time of the first frame, which is the first step's.
  explicit FramePacer(double start) : start_{start} {}

  /// How many steps have been given.
  [[nodiscard]] std::size_t steps() const { return steps_; }
  /// Whether the next step needs the next frame, which is at that time.
  [[nodiscard]] bool needs(double frame_at) const {
    return is_behind() || frame_at <= time() + same_moment;
  }

  // The user is carried as soon as the frame that says so is needed, since it is in the new place.
  void add(const InputFrame& frame) {
    if (frame.carried) {
      carried_ = carried_ ? *frame.carried * *carried_ : frame.carried;
    }
    resampler_.add(frame);
    newest_time_ = frame.time;
  }

  /// None if the frames have ended before it.
  std::optional<InputFrame> step() {
    if (is_behind()) {
      return std::nullopt;
    }
    InputFrame frame = resampler_.at(time());
    frame.carried = std::exchange(carried_, std::nullopt);
    ++steps_;
    return frame;
  }

 private:
  [[nodiscard]] double time() const {
    return start_ + static_cast<double>(steps_) / frames_per_second;
  }
  [[nodiscard]] bool is_behind() const { return newest_time_ < time() - same_moment; }

  Resampler resampler_;
  std::optional<Pose> carried_;
  double start_;
  double newest_time_ = -infinity;
  std::size_t steps_ = 0;
};

}  // namespace prehend
