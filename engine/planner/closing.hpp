#pragma once

#include "collision/convex.hpp"
#include "hand_mesh/hand_colliders.hpp"

// The constructions of Peña Pitarch 2007, section 6.2.

namespace prehend {

/// One way for the hand to close, from 0 to 1.
class Closing {
 public:
  static constexpr std::size_t steps = 24;

  /// The phalanges lie tangent to a cylinder, which shrinks.
  static Closing round_cylinder(const Anatomy& hand);
  /// The tips of the thumb and of the first `fingers` - 1 fingers lie on a sphere's equator.
  static Closing round_sphere(const Anatomy& hand, int fingers);

  [[nodiscard]] int fingers() const { return fingers_; }
  [[nodiscard]] const JointAngles& angles(std::size_t step) const { return angles_[step]; }
  /// The last step at which the tips are at least that far apart; none if they never are.
  [[nodiscard]] std::optional<std::size_t> step_for(double width) const;
  /// Where a thing of that width is held, in the wrist's frame. The hand comes along its -Y, and
  /// its -Z runs from the thumb to the fingers.
  [[nodiscard]] Pose grip(double width) const;

 private:
  explicit Closing(Anatomy anatomy);

  /// As a right hand, whichever it is.
  Anatomy anatomy_;
  Side side_;
  int fingers_ = 5;
  bool is_power_ = false;
  std::vector<JointAngles> angles_;
  /// From the thumb's tip to the middle of the fingers'.
  std::vector<Segment> spans_;
};

}  // namespace prehend
