#pragma once

#include <deque>

#include "hand_mesh/hand_colliders.hpp"
#include "planner/target.hpp"
#include "simulation/grasp_quality.hpp"

namespace prehend {

/// Tests hands that are only imagined against the target and what stands near it.
class Clearance {
 public:
  /// The least gaps that are allowed. Infinite overlap leaves a kind out.
  struct Gaps {
    double target = 1.5 * millimetre;
    double fixed = 0.0;
    double loose = 2.0 * millimetre;
  };

  /// It knows of what is within `reach` of the target.
  explicit Clearance(const Target& target, double reach = 0.4);

  [[nodiscard]] bool is_clear(Side side, const HandPose& pose, const Gaps& gaps) const;
  /// Metres, up to `most`, between all else and the target if that were moved so.
  [[nodiscard]] double room_for_target(const Pose& motion, double most) const;
  /// Where the digit's phalanges are within `margin` of the target, or with none the palm.
  [[nodiscard]] std::optional<GraspContact> touch(Side side, const HandPose& pose,
                                                  std::optional<Digit> digit, double margin) const;

 private:
  struct Obstacle {
    PlacedConvex piece;
    Bounds bounds;
    double Gaps::*kind;
  };

  [[nodiscard]] Convex capsule(Side side, const Skeleton& skeleton, std::size_t pad) const;

  const Body* body_;
  PerSide<Anatomy> anatomies_;
  PerSide<std::vector<HandCollider>> capsules_;
  std::vector<Obstacle> obstacles_;
  BoxTree tree_;
  /// Those of fixed meshes, which the obstacles point to.
  std::deque<Convex> triangles_;
  double friction_;
};

}  // namespace prehend
