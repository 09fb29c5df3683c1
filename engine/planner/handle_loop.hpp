#pragma once

#include "planner/target.hpp"

namespace prehend {

/// The opening that an upright handle makes with its vessel.
class HandleLoop {
 public:
  /// None unless the target has such a handle.
  static std::optional<HandleLoop> of(const Target& target);

  /// In the opening's plane, with X away from the vessel and Y up.
  [[nodiscard]] const Pose& frame() const { return frame_; }
  /// The points of the opening, in that frame, round which there is so much room.
  [[nodiscard]] std::vector<Vec3> places_with_room(double radius) const;
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  [[nodiscard]] int fingers_through(const Anatomy& anatomy, const HandPose& pose) const;

 private:
  enum class Cell : std::uint8_t { solid, empty, open };

  [[nodiscard]] bool is_open(const Vec3& point) const;
  [[nodiscard]] Vec3 centre_of(std::size_t cell) const;
  /// The empty cells that are joined to that one, which it fills. None if they reach the border.
  std::vector<std::size_t> enclosure_at(std::size_t cell);

  Pose frame_;
  std::size_t columns_ = 0;
  std::vector<Cell> cells_;
  double spacing_ = 0.0;
  Bounds bounds_;
};

}  // namespace prehend
