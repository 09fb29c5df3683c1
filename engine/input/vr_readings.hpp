#pragma once

#include <glm/ext/vector_double2.hpp>

#include "tracking/tracked_joints.hpp"

namespace prehend {

/// What a hand is read from.
enum class HandSource { fingers, controller };

/// What the interaction profile tells of the device behind it.
enum class ControllerKind {
  /// Some runtimes emulate one of these from tracked fingers.
  ordinary,
  /// One button, which runtimes also make up from a pinch, and a menu button.
  simple,
  /// It feels the fingers round it, and runtimes make up joints from that.
  feels_fingers,
  /// No controller at all, but a tracked hand's pinch and grasp.
  hand
};

struct ControllerReading {
  Pose grip;
  /// Points along its -Z.
  std::optional<Pose> aim;
  double squeeze = 0.0;
  double trigger = 0.0;
  /// +Y is forward.
  glm::dvec2 stick{0.0};
  bool menu = false;
  /// The simple controller's button, or a glove's A.
  bool select = false;
  /// That of XR_EXT_palm_pose.
  std::optional<Pose> palm;
  ControllerKind kind = ControllerKind::ordinary;
};

struct VrHandReading {
  std::optional<JointInput> joints;
  std::optional<ControllerReading> controller;
  /// One that is strapped to the wrist.
  std::optional<Pose> tracker;
  /// The hand as a data glove gives it, which overrules the rest.
  std::optional<HandInput> gloved;
  /// What the runtime makes the joints from, if it says.
  std::optional<HandSource> joint_source;
  /// The joints that it gives but does not track.
  std::bitset<hand_joint_count> inferred;
  /// It gives none just now, and these are the last ones, carried on.
  bool is_bridged = false;
};

/// Joints that are not sound, or cannot be a hand's, are as good as none.
std::optional<TrackedJoints> sound_joints(const VrHandReading& reading);

/// What a headset's runtime says at one moment, in the user's room, whose floor is at y = 0.
struct VrReadings {
  std::optional<Pose> head;
  PerSide<VrHandReading> hands;
};

}  // namespace prehend
