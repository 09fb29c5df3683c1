#include "refine/rollout.hpp"

namespace prehend {
namespace {

/// Shares of the tolerance: where a path rests or ends, less a margin for others' arithmetic; on
/// the way; and from where nothing comes back.
constexpr double strict_share = 0.95;
constexpr double loose_share = 2.5;
constexpr double hopeless_share = 6.0;
/// Steps: for which an object on its way may be too far, as its capture may be what is wrong; and
/// in which one adjustment takes over from another.
constexpr std::size_t forgiven_steps = 18;
constexpr double handover_steps = 36.0;

/// Follows how one object keeps to its path.
class PathJudge {
 public:
  /// False once it is beyond saving.
  bool judge(const Loss& now, bool is_strict, const PoseError& tolerance, Verdict& verdict) {
    const double share = now.off.over(tolerance);
    const double allowed = is_strict ? strict_share : loose_share;
    verdict.straying += frame_time * std::clamp(share - 0.6 * allowed, 0.0, hopeless_share);
    if (share <= allowed) {
      since_.reset();
      return true;
    }
    since_ = since_.value_or(now);
    since_->off = share > since_->off.over(tolerance) ? now.off : since_->off;
    const bool has_lasted = now.step - since_->step >= forgiven_steps;
    if (verdict.loss ? verdict.loss->step == since_->step && verdict.loss->object == now.object
                     : is_strict || has_lasted) {
      verdict.loss = since_;
    }
    return !has_lasted || share < hopeless_share;
  }

 private:
  std::optional<Loss> since_;
};

}  // namespace

Rollout::Rollout(const Capture& capture, const Scene& scene, const SimulationSettings& settings,
                 const PoseError& tolerance)
    : capture_{&capture}, simulation_{scene, settings}, tolerance_{tolerance} {}

Checkpoint Rollout::start() const {
  return {simulation_.save(), FramePacer{capture_->time_at(0)}};
}

InputFrame Rollout::adjusted(const Checkpoint& at, const Adjustment& adjustment,
                             std::size_t first_step) const {
  InputFrame frame = capture_->frames[at.next_frame];
  const std::size_t step = capture_->step_at(frame.time);
  const double taken_over = glm::smoothstep(
      0.0, handover_steps, static_cast<double>(step) - static_cast<double>(first_step));
  for (const Side side : both_sides) {
    if (!frame.hands[side]) {
      continue;
    }
    HandAdjustment own = adjustment.hands[side];
    for (std::size_t i = 0; at.adjustment && i < own.values.size(); ++i) {
      own.values[i] = glm::mix(at.adjustment->hands[side].values[i], own.values[i], taken_over);
    }
    const CapturedHand& fitted = capture_->hands[side][step];
    const auto [wrist, bends] = own.at(capture_->hands[side], step);
    const Pose motion = at.steering.change(side).about(fitted.pivot) * wrist.about(fitted.pivot);
    frame.hands[side] = changed(*frame.hands[side], fitted, {motion, bends});
  }
  return frame;
}

template <typename Take>
void Rollout::step(Checkpoint& at, const Adjustment& adjustment, std::size_t first_step,
                   const Take& take) {
  const std::span<const InputFrame> frames = capture_->frames;
  const std::size_t step = at.pacer.steps();
  for (; at.next_frame < frames.size() && at.pacer.needs(frames[at.next_frame].time);
       ++at.next_frame) {
    const InputFrame frame = adjusted(at, adjustment, first_step);
    at.pacer.add(frame);
    take(frames[at.next_frame], frame);
  }
  simulation_.set_input(at.pacer.step().value());
  if (step > 0) {
    simulation_.step();
  }
  std::optional<PoseError> allowed;
  if (adjustment.slack) {
    allowed = {*adjustment.slack * tolerance_.distance, *adjustment.slack * tolerance_.angle};
  }
  at.steering.update(*capture_, simulation_, step, allowed);
}

PoseError Rollout::off_path(const FollowedObject& object, std::size_t step) const {
  return pose_error(simulation_.object_pose(object.id) * Pose{object.centre},
                    object.waypoints[step]->pose);
}

Verdict Rollout::try_out(const Checkpoint& from, const Adjustment& adjustment, std::size_t end) {
  simulation_.restore(from.simulation);
  Checkpoint at = from;
  Verdict verdict;
  std::vector<PathJudge> judges(capture_->objects.size());
  double tips = 1e-9;
  const auto measure = [&](const InputFrame& before, const InputFrame& after) {
    for (const Side side : both_sides) {
      const CapturedHand& fitted = capture_->hands[side][capture_->step_at(before.time)];
      if (before.hands[side] && fitted.nearness > 0.0) {
        for (const double move :
             fingertip_moves(*before.hands[side], *after.hands[side], fitted.anatomy)) {
          verdict.change += move;
          tips += 1.0;
        }
      }
    }
  };
  for (std::size_t now = from.pacer.steps(); now < end; ++now) {
    step(at, adjustment, from.pacer.steps(), measure);
    bool has_hope = true;
    for (std::size_t i = 0; i < judges.size(); ++i) {
      const FollowedObject& object = capture_->objects[i];
      if (const std::optional<Waypoint>& waypoint = object.waypoints[now]) {
        has_hope &= judges[i].judge({now, object.id, off_path(object, now)}, waypoint->is_strict,
                                    tolerance_, verdict);
      }
    }
    if (!has_hope || simulation_.fault()) {
      verdict.loss = verdict.loss.value_or(Loss{now, capture_->objects.front().id, {}});
      verdict.straying += frame_time * hopeless_share * static_cast<double>(end - 1 - now);
      break;
    }
  }
  verdict.change /= tips;
  return verdict;
}

void Rollout::keep(Checkpoint& checkpoint, const Adjustment& adjustment, std::size_t end,
                   Harvest& kept) {
  simulation_.restore(checkpoint.simulation);
  const std::size_t first_step = checkpoint.pacer.steps();
  for (std::size_t now = first_step; now < end; ++now) {
    step(checkpoint, adjustment, first_step,
         [&](const InputFrame&, const InputFrame& frame) { kept.frames.push_back(frame); });
    for (const FollowedObject& object : capture_->objects) {
      if (object.last_step == now) {
        const PoseError off = off_path(object, now);
        kept.final_error = {std::max(kept.final_error.distance, off.distance),
                            std::max(kept.final_error.angle, off.angle)};
      }
    }
  }
  // Frames after the last step are in no replay, but must not jump.
  for (; end == capture_->steps() && checkpoint.next_frame < capture_->frames.size();
       ++checkpoint.next_frame) {
    kept.frames.push_back(adjusted(checkpoint, adjustment, first_step));
  }
  checkpoint.simulation = simulation_.save();
  checkpoint.adjustment = adjustment;
  if (std::all_of(both_sides.begin(), both_sides.end(),
                  [&](Side side) { return capture_->hands[side][end - 1].nearness == 0.0; })) {
    checkpoint.adjustment.reset();
  }
}

}  // namespace prehend
