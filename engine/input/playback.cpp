#include "input/playback.hpp"

#include "physics/body.hpp"
#include "scene/overloaded.hpp"

namespace prehend {
namespace {

/// Seconds. Frames this near to a step are at that step: their times were rounded when written.
constexpr double same_moment = 1e-4;

template <std::size_t count>
std::array<double, count> mix(std::array<double, count> from, const std::array<double, count>& to,
                              double fraction) {
  for (std::size_t i = 0; i < count; ++i) {
    from[i] = glm::mix(from[i], to[i], fraction);
  }
  return from;
}

/// A hand that changes its form keeps the earlier one until the later frame's time.
HandInput interpolate(const HandInput& from, const HandInput& to, double fraction) {
  return std::visit(
      Overloaded{[&](const CurlInput& a, const CurlInput& b) {
                   return HandInput::from_curl(prehend::interpolate(a.wrist, b.wrist, fraction),
                                               mix(a.curls, b.curls, fraction));
                 },
                 [&](const AngleInput& a, const AngleInput& b) {
                   return HandInput::from_angles(prehend::interpolate(a.wrist, b.wrist, fraction),
                                                 mix(a.angles, b.angles, fraction));
                 },
                 [&](const auto&, const auto&) { return from; }},
      from.form, to.form);
}

}  // namespace

Playback::Playback(const std::filesystem::path& file)
    : reader_{file},
      before_{reader_.next().value()},
      after_{reader_.next()},
      start_{before_.time} {}

std::optional<InputFrame> Playback::next() {
  const double time = start_ + static_cast<double>(steps_++) / frames_per_second;
  while (after_ && after_->time <= time + same_moment) {
    before_ = *after_;
    after_ = reader_.next();
  }
  InputFrame frame = before_;
  frame.time = time;
  if (time <= before_.time + same_moment) {
    return frame;
  }
  if (!after_) {
    return std::nullopt;
  }
  const double fraction = (time - before_.time) / (after_->time - before_.time);
  for (const Side side : both_sides) {
    if (before_.hands[side] && after_->hands[side]) {
      frame.hands[side] = interpolate(*before_.hands[side], *after_->hands[side], fraction);
    }
  }
  if (before_.head && after_->head) {
    frame.head = interpolate(*before_.head, *after_->head, fraction);
  }
  return frame;
}

void feed(Simulation& simulation, const InputFrame& frame) {
  for (const Side side : both_sides) {
    if (frame.hands[side]) {
      simulation.set_hand(side, *frame.hands[side]);
    } else {
      simulation.lose_hand(side);
    }
  }
}

}  // namespace prehend
