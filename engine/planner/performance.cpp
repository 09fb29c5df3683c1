#include "planner/performance.hpp"

namespace prehend {
namespace {

/// m/s², at the peak of a stroke. A turn counts as the motion of a point so far from its axis.
constexpr double brisk_acceleration = 15.0;
constexpr double turning_radius = 0.1;

double least_jerk(double share) {
  return share * share * share * (10.0 + share * (6.0 * share - 15.0));
}

}  // namespace

double brisk_time(const Pose& from, const Pose& to) {
  const double way = std::max(glm::distance(from.position, to.position),
                              turning_radius * angle_apart(to.rotation, from.rotation));
  return std::sqrt(10.0 / std::sqrt(3.0) * way / brisk_acceleration);
}

void Performance::stroke(const HandPose& goal, double seconds, double share) {
  strokes_.push_back({goal_.value_or(goal), goal, std::max(seconds, frame_time)});
  goal_ = goal;
  play(seconds * share);
}

void Performance::move(const Pose& wrist, double share) {
  stroke({wrist, goal_.value().angles}, brisk_time(goal_->wrist, wrist), share);
}

void Performance::play(double seconds) {
  for (auto steps = std::lround(seconds / frame_time); steps > 0; --steps) {
    // From the goal, back by what is left of each stroke.
    HandPose pose = goal_.value();
    for (Stroke& stroke : strokes_) {
      stroke.elapsed += frame_time;
      const HandPose now = interpolate(stroke.from, stroke.to,
                                       least_jerk(std::min(stroke.elapsed / stroke.seconds, 1.0)));
      pose.wrist.position += now.wrist.position - stroke.to.wrist.position;
      pose.wrist.rotation = glm::normalize(
          now.wrist.rotation * glm::conjugate(stroke.to.wrist.rotation) * pose.wrist.rotation);
      for (std::size_t i = 0; i < angle_count; ++i) {
        pose.angles[i] += now.angles[i] - stroke.to.angles[i];
      }
    }
    std::erase_if(strokes_, [](const Stroke& stroke) { return stroke.elapsed >= stroke.seconds; });
    const HandInput input = HandInput::from_angles(pose.wrist, to_degrees(pose.angles));
    motion_.push_back(side_ == Side::left ? Plan::Step{input, {}} : Plan::Step{{}, input});
    simulation_.set_hand(side_, input);
    simulation_.step();
  }
}

}  // namespace prehend
