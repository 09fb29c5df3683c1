#include "input/playback.hpp"

#include "physics/body.hpp"

namespace prehend {

Playback::Playback(const std::filesystem::path& file)
    : reader_{file}, unread_{reader_.next()}, start_{unread_.value().time} {}

std::optional<InputFrame> Playback::next() {
  const double time = start_ + static_cast<double>(steps_++) / frames_per_second;
  // The user is carried as soon as the frame that says so is needed, since it is in the new place.
  std::optional<Pose> carried;
  while (unread_ && (newest_time_ < time - same_moment || unread_->time <= time + same_moment)) {
    if (unread_->carried) {
      carried = carried ? *unread_->carried * *carried : unread_->carried;
    }
    resampler_.add(*unread_);
    newest_time_ = unread_->time;
    unread_ = reader_.next();
  }
  if (newest_time_ < time - same_moment) {
    return std::nullopt;
  }
  InputFrame frame = resampler_.at(time);
  frame.carried = carried;
  return frame;
}

void feed(Simulation& simulation, const InputFrame& frame) {
  if (frame.carried) {
    simulation.carry_user(*frame.carried);
  }
  if (frame.head) {
    simulation.set_head(*frame.head);
  }
  for (const Side side : both_sides) {
    if (frame.hands[side]) {
      simulation.set_hand(side, *frame.hands[side]);
    } else {
      simulation.lose_hand(side);
    }
  }
}

}  // namespace prehend
