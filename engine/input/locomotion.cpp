#include "input/locomotion.hpp"

#include <utility>

namespace prehend {

void Locomotion::move(const Pose& motion) {
  room_ = motion * room_;
  room_.rotation = glm::normalize(room_.rotation);
  motion_ = motion * motion_.value_or(Pose{});
}

void Locomotion::turn(const Pose& head, double angle) {
  const Vec3 pivot = room_ * head.position;
  move(Pose{pivot, glm::angleAxis(angle, unit_y)} * Pose{-pivot});
}

void Locomotion::teleport(const Pose& head, const Vec3& feet) {
  move({feet - room_ * Vec3{head.position.x, raised_, head.position.z}});
}

void Locomotion::raise_scene(double height) {
  const double raised = std::clamp(raised_ + height, -1.0, 1.0);
  move({unit_y * (std::exchange(raised_, raised) - raised)});
}

void Locomotion::recentre(const Pose& head) {
  turn(head, -heading_of(room_ * head));
  teleport(head, Vec3{0.0});
}

std::optional<Pose> Locomotion::take_motion() {
  return std::exchange(motion_, std::nullopt);
}

}  // namespace prehend
