#pragma once

#include "input/vr_readings.hpp"
#include "xr/headset_session.hpp"

namespace prehend {

/// Hand tracking, the controllers' actions, and haptics.
class HeadsetInput {
 public:
  HeadsetInput(const Runtime& runtime, const HeadsetSession& session);

  /// There are no hands while the session lacks the focus.
  [[nodiscard]] VrReadings read(XrTime time) const;

  /// `strength` is from 0 to 1.
  void pulse(Side side, double strength) const;

 private:
  enum Action : std::size_t {
    grip,
    pointer,
    squeeze,
    trigger,
    stick,
    pad,
    pad_click,
    menu,
    select,
    buzz,
    action_count
  };

  struct Hand {
    XrPath path = XR_NULL_PATH;
    Owned<XrSpace> grip;
    Owned<XrSpace> aim;
    Owned<XrHandTrackerEXT> tracker;
    /// Of a tracker that is strapped to the wrist.
    Owned<XrSpace> wrist;
  };

  void make_actions(const Runtime& runtime);
  void suggest_bindings(const Runtime& runtime) const;
  void set_up_hand(const Runtime& runtime, Side side);
  void set_up_wrist_trackers(const Runtime& runtime);

  template <typename State>
  [[nodiscard]] State state_of(Action action, Side side, XrStructureType type,
                               XrResult (*get)(XrSession, const XrActionStateGetInfo*,
                                               State*)) const;
  [[nodiscard]] std::optional<ControllerReading> read_controller(Side side, XrTime time) const;
  [[nodiscard]] std::optional<JointInput> read_joints(Side side, XrTime time) const;

  const HeadsetSession& session_;
  /// It owns the actions.
  Owned<XrActionSet> set_;
  std::array<XrAction, action_count> actions_{};
  PerSide<Hand> hands_;
  PFN_xrLocateHandJointsEXT locate_joints_ = nullptr;
};

}  // namespace prehend
