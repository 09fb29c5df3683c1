#pragma once

#include <glm/ext/vector_double2.hpp>

#include "hand/tracked_joints.hpp"

namespace prehend {

struct ControllerReading {
  Pose grip;
  /// Points along its -Z.
  std::optional<Pose> aim;
  double squeeze = 0.0;
  double trigger = 0.0;
  /// +Y is forward.
  glm::dvec2 stick{0.0};
  bool menu = false;
  /// The one button of the simple controller, which runtimes also make up from a tracked pinch.
  bool select = false;
};

struct VrHandReading {
  std::optional<JointInput> joints{};
  std::optional<ControllerReading> controller{};
  /// One that is strapped to the wrist.
  std::optional<Pose> tracker{};
  /// The hand as a data glove gives it, which overrules the rest.
  std::optional<HandInput> gloved{};
};

/// Joints that are not sound, or cannot be a hand's, are as good as none.
std::optional<TrackedJoints> sound_joints(const VrHandReading& reading);

/// What a headset's runtime says at one moment, in the user's room, whose floor is at y = 0.
struct VrReadings {
  std::optional<Pose> head;
  PerSide<VrHandReading> hands;
};

}  // namespace prehend
