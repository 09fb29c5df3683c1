#pragma once

#include <glm/ext/vector_double2.hpp>
#include <optional>

#include "cga/intersect.hpp"

namespace prehend {

/// A rectangle in space, centred on its pose and facing that pose's +Z.
struct PanelSurface {
  Pose pose;
  glm::dvec2 size{0.34, 0.425};
};

/// What one hand offers to work a panel with.
struct PointingHand {
  std::optional<Vec3> fingertip;
  /// Points along its -Z.
  std::optional<Pose> ray;
  /// The trigger, or a pinch.
  bool clicks = false;
};

struct PanelTouch {
  /// From (0, 0) at the top left to (1, 1).
  glm::dvec2 place{0.0};
  bool is_pressed = false;
  /// From the hand to the panel.
  Segment beam;
};

/// Makes a mouse of one hand. A fingertip near the panel points, and presses by passing through it
/// from the front; farther off, the ray points and a click presses.
class PanelPointer {
 public:
  std::optional<PanelTouch> update(const PanelSurface& panel, const PointingHand& hand);

 private:
  bool tip_was_in_front_ = false;
  bool tip_presses_ = false;
  bool was_clicking_ = false;
  bool ray_presses_ = false;
};

}  // namespace prehend
