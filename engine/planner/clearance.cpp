#include "planner/clearance.hpp"

#include "collision/distance.hpp"
#include "physics/nail.hpp"

namespace prehend {

Clearance::Clearance(const Target& target, double reach)
    : body_{&target.body},
      anatomies_{target.state.anatomy(Side::left), target.state.anatomy(Side::right)},
      capsules_{make_hand_colliders(anatomies_.left), make_hand_colliders(anatomies_.right)},
      friction_{target.friction} {
  std::vector<Bounds> boxes;
  for (const Body& body : target.state.world().bodies()) {
    const auto kind = &body == &target.body ? &Gaps::target
                      : body.is_fixed()     ? &Gaps::fixed
                                            : &Gaps::loose;
    const Bounds near = body.in_own_frame(target.bounds, Mat3{1.0}, Vec3{0.0});
    body.shape().visit_near(near, reach, [&](const Convex& part, Index /*index*/) {
      const Bounds bounds = part.bounds().moved(body.rotation(), body.pose().position);
      if (bounds.overlaps(target.bounds, reach)) {
        obstacles_.push_back(
            {body.placed(part.is_triangle() ? triangles_.emplace_back(part) : part), bounds, kind});
        boxes.push_back(bounds);
      }
    });
  }
  tree_ = BoxTree{boxes};
}

Convex Clearance::capsule(Side side, const Skeleton& skeleton, std::size_t pad) const {
  const auto [start, end] = capsules_[side][pad].balls_in(skeleton);
  return Convex::capsule(start, end);
}

bool Clearance::is_clear(Side side, const HandPose& pose, const Gaps& gaps) const {
  const Skeleton skeleton = forward_kinematics(anatomies_[side], pose);
  std::vector<Convex> pads;
  pads.reserve(capsules_[side].size());
  Bounds whole;
  for (std::size_t pad = 0; pad < capsules_[side].size(); ++pad) {
    whole.add(pads.emplace_back(capsule(side, skeleton, pad)).bounds());
  }
  // The fixed ones are tried first, as they rule out the most.
  bool is_clear = true;
  for (const auto kind : {&Gaps::fixed, &Gaps::target, &Gaps::loose}) {
    const double least = gaps.*kind;
    if (is_clear && std::isfinite(least)) {
      tree_.visit_near(whole, least, [&](Index number) {
        const Obstacle& obstacle = obstacles_[number];
        is_clear = is_clear && (obstacle.kind != kind ||
                                std::none_of(pads.begin(), pads.end(), [&](const Convex& pad) {
                                  return pad.bounds().overlaps(obstacle.bounds, least) &&
                                         separation({&pad}, obstacle.piece, least);
                                }));
      });
    }
  }
  return is_clear;
}

double Clearance::room_for_target(const Pose& motion, double most) const {
  const Pose pose = motion * body_->pose();
  for (const Convex& piece : body_->shape().pieces()) {
    const PlacedConvex placed{&piece, glm::mat3_cast(pose.rotation), pose.position};
    const Bounds box = piece.bounds().moved(placed.rotation, placed.position);
    tree_.visit_near(box, most, [&](Index number) {
      const Obstacle& obstacle = obstacles_[number];
      if (most > 0.0 && obstacle.kind != &Gaps::target && box.overlaps(obstacle.bounds, most)) {
        const std::optional<Separation> found = separation(placed, obstacle.piece, most);
        most = found ? found->gap : most;
      }
    });
  }
  return most;
}

std::optional<GraspContact> Clearance::touch(Side side, const HandPose& pose,
                                             std::optional<Digit> digit, double margin) const {
  Skeleton skeleton;
  if (digit) {
    pose_digit(anatomies_[side], pose, *digit, skeleton);
  } else {
    skeleton = forward_kinematics(anatomies_[side], pose);
  }
  std::optional<GraspContact> nearest;
  for (std::size_t number = 0; number < capsules_[side].size(); ++number) {
    const HandCollider& capsules = capsules_[side][number];
    if ((capsules.kind == HandCollider::Kind::phalanx
             ? std::optional{digit_of(capsules.ends[0].bone)}
             : std::nullopt) != digit) {
      continue;
    }
    const Convex pad = capsule(side, skeleton, number);
    if (const auto nail = has_nail(capsules) ? nail_touch(pad, *body_, margin) : std::nullopt;
        nail && nail->touch.gap < margin && glm::length(nail->lowering) < 5.0 * millimetre) {
      return GraspContact{nail->touch.point, -nail->touch.normal, friction_};
    }
    tree_.visit_near(pad.bounds(), margin, [&](Index index) {
      const Obstacle& obstacle = obstacles_[index];
      if (obstacle.kind == &Gaps::target && pad.bounds().overlaps(obstacle.bounds, margin)) {
        if (const std::optional<Separation> found = separation({&pad}, obstacle.piece, margin)) {
          margin = found->gap;
          nearest = GraspContact{found->on_b, -found->normal, friction_};
        }
      }
    });
  }
  return nearest;
}

}  // namespace prehend
