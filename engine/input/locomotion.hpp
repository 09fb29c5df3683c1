#pragma once

#include <optional>

#include "cga/euclid.hpp"

namespace prehend {

/// Where the user's room lies in the scene. Every move is a jump, which is easiest on the stomach.
/// `head` is in the room throughout.
class Locomotion {
 public:
  /// Takes poses from the room to the scene.
  [[nodiscard]] const Pose& room() const { return room_; }

  /// About the head; positive is to the left.
  void turn(const Pose& head, double angle);
  /// Stands the user on a point of the scene.
  void teleport(const Pose& head, const Vec3& feet);
  /// Raises the whole scene, and so its table, relative to the room's floor.
  void raise_scene(double height);
  /// Stands the user on the scene's origin, facing its -Z.
  void recentre(const Pose& head);

  /// How the room has moved through the scene since this was last called, if it has.
  std::optional<Pose> take_motion();

 private:
  void move(const Pose& motion);

  Pose room_;
  double raised_ = 0.0;
  std::optional<Pose> motion_;
};

}  // namespace prehend
