#pragma once

#include <array>
#include <string_view>

#include "input/vr_readings.hpp"

namespace prehend {

/// An interaction profile's inputs for the actions that differ among devices; empty where it has
/// none.
struct Profile {
  std::string_view name;
  /// That the runtime must offer, if any.
  std::string_view extension;
  std::string_view squeeze = "squeeze/value";
  std::string_view trigger = "trigger/value";
  std::string_view stick = "thumbstick";
  std::string_view pad;
  std::string_view left_menu = "y/click";
  std::string_view right_menu = "b/click";
  ControllerKind kind = ControllerKind::ordinary;
};

inline constexpr std::array<Profile, 13> profiles{{
    {"khr/simple_controller", "", "", "", "", "", "menu/click", "menu/click",
     ControllerKind::simple},
    {"oculus/touch_controller", ""},
    {.name = "valve/index_controller",
     .extension = "",
     .left_menu = "b/click",
     .kind = ControllerKind::feels_fingers},
    {"htc/vive_controller", "", "squeeze/click", "trigger/value", "", "trackpad", "menu/click",
     "menu/click"},
    {"microsoft/motion_controller", "", "squeeze/click", "trigger/value", "thumbstick", "",
     "menu/click", "menu/click"},
    {"facebook/touch_controller_pro", "XR_FB_touch_controller_pro"},
    {"meta/touch_controller_plus", "XR_META_touch_controller_plus"},
    {"bytedance/pico_neo3_controller", "XR_BD_controller_interaction"},
    {"bytedance/pico4_controller", "XR_BD_controller_interaction"},
    {"htc/vive_cosmos_controller", "XR_HTC_vive_cosmos_controller_interaction", "squeeze/click"},
    // The extension's first revision has no squeeze/value.
    {"htc/vive_focus3_controller", "XR_HTC_vive_focus3_controller_interaction", "squeeze/click"},
    {"hp/mixed_reality_controller", "XR_EXT_hp_mixed_reality_controller"},
    {"ext/hand_interaction_ext", "XR_EXT_hand_interaction", "grasp_ext/value", "pinch_ext/value",
     "", "", "", "", ControllerKind::hand},
}};

}  // namespace prehend
