#pragma once

#include <map>

#include "physics/body.hpp"
#include "rig/animation.hpp"
#include "rig/skinning.hpp"

namespace prehend {

/// How a character is played and shown.
struct Performance {
  /// None for the rest pose.
  std::optional<std::size_t> animation;
  bool is_playing = true;
  double time = 0.0;
  Interpolation interpolation = Interpolation::standard;
  SkinningMethod method = SkinningMethod::cga;
  /// Shows a copy for each method, in a row along X.
  bool compares_methods = false;
};

struct CharacterDefinition {
  RiggedModel model;
  Performance performance;
};

/// The character in its rest pose, with a convex piece for each bone.
std::shared_ptr<const Model> make_character_model(CharacterDefinition definition);

/// A rigged model in a running scene. Hands and things meet a convex piece on each of its bones.
class Character {
 public:
  /// What the user adds to one node's animated pose.
  struct Adjustment {
    /// Degrees about the node's own X, Y and Z.
    Vec3 turn{0.0};
    double dilation = 1.0;
  };

  explicit Character(const CharacterDefinition& definition);

  /// Returns whether the collision shape has changed.
  bool step(double seconds);

  /// These show after the next step.
  [[nodiscard]] Performance& performance() { return performance_; }
  void adjust(std::size_t node, const Adjustment& adjustment) { adjustments_[node] = adjustment; }
  void clear_adjustments() { adjustments_.clear(); }
  /// Begins an empty animation, and stops at its start.
  void new_animation();
  /// Makes keys of the adjusted nodes at the present time, in a new animation if none is chosen.
  void make_key();
  /// Takes over another's animations and how they are played.
  void resume(const Character& other);
  /// For when the skin has lost a part.
  void refit();

  [[nodiscard]] const Performance& performance() const { return performance_; }
  [[nodiscard]] Adjustment adjustment(std::size_t node) const {
    return adjustments_.contains(node) ? adjustments_.at(node) : Adjustment{};
  }
  [[nodiscard]] const Rig& rig() const { return rig_; }
  [[nodiscard]] const std::shared_ptr<LiveSkin>& skin() const { return skin_; }
  [[nodiscard]] std::span<const PosedBone> bones() const { return bones_; }
  [[nodiscard]] std::shared_ptr<const CollisionShape> shape() const { return shape_; }
  /// In the model's frame.
  [[nodiscard]] std::vector<Transform> nodes() const { return node_transforms(rig_, pose_); }
  /// Between the copies when the methods are compared.
  [[nodiscard]] double spacing() const { return spacing_; }

 private:
  void place_pieces();

  Rig rig_;
  std::shared_ptr<LiveSkin> skin_;
  Performance performance_;
  std::map<std::size_t, Adjustment> adjustments_;
  RigPose pose_;
  std::vector<PosedBone> bones_;
  /// In the bind pose, each with its bone.
  std::vector<std::pair<std::size_t, Convex>> pieces_;
  std::shared_ptr<CollisionShape> shape_;
  double spacing_ = 0.0;
  bool is_refitted_ = false;
};

}  // namespace prehend
