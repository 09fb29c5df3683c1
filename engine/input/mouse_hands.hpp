#pragma once

#include "cga/intersect.hpp"
#include "input/reach.hpp"

namespace prehend {

/// What the mouse and the keys ask for.
struct MouseCommand {
  /// From the eye through the pointer. None while the pointer is elsewhere.
  std::optional<Segment> ray;
  /// Of the camera, about Y.
  double heading = 0.0;
  /// The button that is held.
  std::optional<Grip> grip;
  /// Whether a press sends the hand to the object under the pointer.
  bool reaches = true;
};

/// Moves the hands for a user who has a mouse. It only makes input, as a headset would: whether
/// anything is held is up to the contacts. One hand is worked at a time, and the other stays as it
/// was left, grasp and all.
class MouseHands {
 public:
  explicit MouseHands(const Simulation& simulation);

  /// Metres.
  void raise(double height);
  /// A rotation vector in the camera's level frame.
  void turn(const Vec3& rotation);
  void straighten() { hands_[side_]->turned = Quat{1.0, 0.0, 0.0, 0.0}; }
  void swap_hands();
  /// A hand whose fingers a glove works is always shown, and lifts only when it is told to.
  void put_glove_on(Side side);

  /// The input for the next step, with its time left at zero.
  InputFrame step(const Simulation& simulation, const MouseCommand& command);

  [[nodiscard]] Side side() const { return side_; }
  /// The object that a press would reach for.
  [[nodiscard]] std::optional<ObjectId> pointed_object() const { return pointed_object_; }

 private:
  enum class Phase { hovering, going_over, going_down, closing, holding, opening, going_up };

  struct Hand {
    Anatomy anatomy;
    /// Of the hollow of the hand, about which it turns.
    Pose pose;
    Vec3 velocity{0.0};
    Phase phase = Phase::hovering;
    double phase_time = 0.0;
    Grip grip = Grip::grasp;
    double closure = 0.0;
    /// From the curled shape (0) to the pinching one (1).
    double pinching = 0.0;
    /// Above the work surface while hovering.
    double height = 0.0;
    Quat turned{1.0, 0.0, 0.0, 0.0};
    /// From a press until the hand hovers again.
    Pose goal{};
    double open_closure = 0.0;
    double closed_closure = 1.0;
    /// A hand that was swapped away keeps its grasp until the next press and release.
    bool is_latched = false;
  };

  void add_hand(Side side);
  void point(const Simulation& simulation, const MouseCommand& command);
  void press(Hand& hand, const Simulation& simulation, const MouseCommand& command);
  void advance_phase(Hand& hand, bool is_pressed, bool has_arrived) const;
  [[nodiscard]] Pose destination(const Hand& hand) const;
  static HandInput input_of(const Hand& hand);

  PerSide<Anatomy> anatomies_;
  double surface_ = 0.0;
  double clear_height_ = 0.0;
  /// The point of the work surface under the pointer.
  Vec3 pointed_place_{0.0};
  std::optional<ObjectId> pointed_object_;
  double heading_ = 0.0;
  Side side_ = Side::right;
  PerSide<std::optional<Hand>> hands_;
  PerSide<bool> is_gloved_;
};

}  // namespace prehend
