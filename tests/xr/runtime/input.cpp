#include <regex>

#include "state.hpp"

namespace scripted {
namespace {

constexpr std::string_view tracker_profile = "htc/vive_tracker_htcx";

/// The inputs of each interaction profile, beside the poses and the haptics that all have.
bool exists(const std::string& profile, const std::string& path) {
  static const std::map<std::string, std::string> inputs{
      {"khr/simple_controller", "(left|right)/input/(select|menu)/click"},
      {"htc/vive_controller",
       "(left|right)/input/((squeeze|menu|trigger|trackpad)/click|trigger/value|trackpad)"},
      {"microsoft/motion_controller",
       "(left|right)/input/((squeeze|menu|thumbstick|trackpad)/click|trigger/"
       "value|trackpad|thumbstick)"},
      {"oculus/touch_controller",
       "(left|right)/input/((squeeze|trigger)/value|thumbstick)|left/input/(x|y|menu)/click|"
       "right/input/(a|b)/click"},
      {"valve/index_controller",
       "(left|right)/input/((squeeze|trigger)/value|(a|b|trigger)/click|thumbstick|trackpad)"}};
  if (profile == tracker_profile) {
    return std::regex_match(
        path, std::regex{"/user/vive_tracker_htcx/role/(left|right)_wrist/input/grip/pose"});
  }
  return std::regex_match(
      path, std::regex{"/user/hand/((left|right)/(input/(grip|aim)/pose|output/haptic)|" +
                       inputs.at(profile) + ")"});
}

Pose operator*(const Pose& a, const Pose& b) {
  return {a.position + a.rotation * b.position, a.rotation * b.rotation};
}

Pose inverse(const Pose& pose) {
  return {glm::conjugate(pose.rotation) * -pose.position, glm::conjugate(pose.rotation)};
}

Pose pose_from(const Json& json) {
  const auto v = json.get<std::vector<float>>();
  return {{v[0], v[1], v[2]}, v.size() == 7 ? glm::quat{v[6], v[3], v[4], v[5]} : Pose{}.rotation};
}

XrPosef to_xr(const Pose& pose) {
  const auto& [p, q] = pose;
  return {{q.x, q.y, q.z, q.w}, {p.x, p.y, p.z}};
}

Pose head() {
  return pose_from(state().frame().value("head", Json{0, 1.6, 0}));
}

bool has_input() {
  return state().session->has_synced && state().session->state == XR_SESSION_STATE_FOCUSED;
}

/// The script's value for what the action is bound to on that hand; null if it is not active.
Json value_of(const Action& action, const std::string& hand) {
  const Json controller = state().frame().value(hand.substr(hand.rfind('/') + 1), Json::object());
  for (const std::string& binding : action.bindings) {
    if (has_input() && binding.starts_with("/user/vive_tracker_htcx/")) {
      return state().frame().value(
          binding.find("left") == std::string::npos ? "right_wrist" : "left_wrist", Json{});
    }
    if (has_input() && controller.contains("grip") && binding.starts_with(hand + "/input/")) {
      const std::string key = binding.substr(hand.size() + 7);
      return action.type == XR_ACTION_TYPE_POSE_INPUT
                 ? controller.value(key.substr(0, key.find('/')), controller["grip"])
                 : controller.value(key, Json(0));
    }
  }
  return nullptr;
}

std::optional<Pose> on_floor(XrSpace handle) {
  const Space& space = object_of<Space>(handle);
  if (space.action != nullptr) {
    const Json pose = value_of(*space.action, space.hand);
    return pose.is_null() ? std::nullopt : std::optional{pose_from(pose) * space.offset};
  }
  if (space.type == XR_REFERENCE_SPACE_TYPE_VIEW) {
    return head() * space.offset;
  }
  return Pose{{0.0F, space.type == XR_REFERENCE_SPACE_TYPE_LOCAL ? 1.6F : 0.0F, 0.0F}} *
         space.offset;
}

XrResult at_display_time(XrTime time) {
  return time == state().display_time()
             ? XR_SUCCESS
             : state().refuse(XR_ERROR_TIME_INVALID, "located at other than the display time");
}

XrResult add_space(Space space, const XrPosef& offset, XrSpace* made) {
  const auto& [q, p] = offset;
  space.offset = {{p.x, p.y, p.z}, {q.w, q.x, q.y, q.z}};
  *made = handle_of<XrSpace>(state().session->spaces.emplace_back(space));
  return XR_SUCCESS;
}

XrResult locate_space(XrSpace space, XrSpace base, XrTime time, XrSpaceLocation* location) {
  const std::optional<Pose> pose = on_floor(space);
  location->locationFlags = pose ? 0xF : 0;
  location->pose = to_xr(inverse(on_floor(base).value()) * pose.value_or(Pose{}));
  return at_display_time(time);
}

/// The eyes are 64 mm apart, and each sees farther to its own side.
XrResult locate_views(XrSession /*session*/, const XrViewLocateInfo* info, XrViewState* view_state,
                      std::uint32_t capacity, std::uint32_t* count, XrView* out) {
  const auto eye = [&](float side) {
    const Pose pose =
        inverse(on_floor(info->space).value()) * head() * Pose{{0.032F * side, 0.0F, 0.0F}};
    return XrView{
        XR_TYPE_VIEW, nullptr, to_xr(pose), {-0.7F + 0.1F * side, 0.7F + 0.1F * side, 0.7F, -0.8F}};
  };
  view_state->viewStateFlags = 0xF;
  give({eye(-1.0F), eye(1.0F)}, capacity, count, out);
  return at_display_time(info->displayTime);
}

/// A hand that is absent is still "active", with every joint invalid and zero, as some runtimes do.
XrResult locate_joints(XrHandTrackerEXT tracker, const XrHandJointsLocateInfoEXT* info,
                       XrHandJointLocationsEXT* located) {
  const Json hand = state().frame().value(object_of<Space>(tracker).hand, Json::object());
  located->isActive = XR_TRUE;
  for (std::uint32_t i = 0; i < located->jointCount; ++i) {
    located->jointLocations[i] = {};
    if (hand.contains("joints") && !hand["joints"][i].is_null()) {
      const Pose pose = inverse(on_floor(info->baseSpace).value()) * pose_from(hand["joints"][i]);
      located->jointLocations[i] = {0xF, to_xr(pose), 0.008F};
    }
  }
  return at_display_time(info->time);
}

XrResult suggest(XrInstance /*instance*/, const XrInteractionProfileSuggestedBinding* suggestion) {
  if (state().session && state().session->has_actions) {
    return state().refuse(XR_ERROR_ACTIONSETS_ALREADY_ATTACHED, "bindings came after attaching");
  }
  const std::string profile =
      state().text_of(suggestion->interactionProfile).substr(std::strlen("/interaction_profiles/"));
  for (std::uint32_t i = 0; i < suggestion->countSuggestedBindings; ++i) {
    const std::string& path = state().text_of(suggestion->suggestedBindings[i].binding);
    if (!exists(profile, path)) {
      return state().refuse(XR_ERROR_PATH_UNSUPPORTED, "the controller has no " + path);
    }
    if (profile == tracker_profile ||
        profile == state().setup.value("profile", "oculus/touch_controller")) {
      object_of<Action>(suggestion->suggestedBindings[i].action).bindings.push_back(path);
    }
  }
  return XR_SUCCESS;
}

XrResult sync_actions(XrSession /*session*/, const XrActionsSyncInfo* /*info*/) {
  if (!state().session->has_actions) {
    return state().refuse(XR_ERROR_ACTIONSET_NOT_ATTACHED, "actions were synced before attaching");
  }
  state().session->has_synced = true;
  return has_input() ? XR_SUCCESS : XR_SESSION_NOT_FOCUSED;
}

template <XrActionType type, typename ActionState>
XrResult get_action(XrSession /*session*/, const XrActionStateGetInfo* info, ActionState* out) {
  const Action& action = object_of<Action>(info->action);
  if (action.type != type) {
    return state().refuse(XR_ERROR_ACTION_TYPE_MISMATCH, "an action was read as another type");
  }
  const Json value = value_of(action, state().text_of(info->subactionPath));
  out->isActive = value.is_null() ? XR_FALSE : XR_TRUE;
  if constexpr (type == XR_ACTION_TYPE_VECTOR2F_INPUT) {
    out->currentState = value.is_array() ? XrVector2f{value[0], value[1]} : XrVector2f{};
  } else if constexpr (type != XR_ACTION_TYPE_POSE_INPUT) {
    out->currentState = value.is_null() ? 0 : value.get<decltype(out->currentState)>();
  }
  return XR_SUCCESS;
}

}  // namespace

void add_input_functions(Functions& functions) {
  SCRIPTED(xrEnumerateReferenceSpaces,
           [](XrSession, std::uint32_t capacity, std::uint32_t* count, XrReferenceSpaceType* out) {
             std::vector types{XR_REFERENCE_SPACE_TYPE_VIEW, XR_REFERENCE_SPACE_TYPE_LOCAL,
                               XR_REFERENCE_SPACE_TYPE_STAGE};
             types.resize(state().offers("stage") ? 3 : 2);
             return give(types, capacity, count, out);
           });
  SCRIPTED(
      xrCreateReferenceSpace, [](XrSession, const XrReferenceSpaceCreateInfo* info, XrSpace* made) {
        return info->referenceSpaceType == XR_REFERENCE_SPACE_TYPE_STAGE && !state().offers("stage")
                   ? state().refuse(XR_ERROR_REFERENCE_SPACE_UNSUPPORTED, "there is no stage")
                   : add_space({info->referenceSpaceType}, info->poseInReferenceSpace, made);
      });
  SCRIPTED(xrCreateActionSpace, [](XrSession, const XrActionSpaceCreateInfo* info, XrSpace* made) {
    return add_space(
        {{},
         {},
         &object_of<Action>(info->action),
         info->subactionPath == XR_NULL_PATH ? "" : state().text_of(info->subactionPath)},
        info->poseInActionSpace, made);
  });
  SCRIPTED(xrDestroySpace, [](XrSpace) { return XR_SUCCESS; });
  SCRIPTED(xrLocateSpace, locate_space);
  SCRIPTED(xrLocateViews, locate_views);
  SCRIPTED(xrCreateHandTrackerEXT,
           [](XrSession, const XrHandTrackerCreateInfoEXT* info, XrHandTrackerEXT* made) {
             const Space hand{.hand = info->hand == XR_HAND_LEFT_EXT ? "left" : "right"};
             *made = handle_of<XrHandTrackerEXT>(state().session->spaces.emplace_back(hand));
             return XR_SUCCESS;
           });
  SCRIPTED(xrDestroyHandTrackerEXT, [](XrHandTrackerEXT) { return XR_SUCCESS; });
  SCRIPTED(xrLocateHandJointsEXT, locate_joints);
  SCRIPTED(xrCreateActionSet, [](XrInstance, const XrActionSetCreateInfo*, XrActionSet* made) {
    *made = handle_of<XrActionSet>(state().actions);
    return XR_SUCCESS;
  });
  SCRIPTED(xrDestroyActionSet, [](XrActionSet) { return XR_SUCCESS; });
  SCRIPTED(xrCreateAction, [](XrActionSet, const XrActionCreateInfo* info, XrAction* made) {
    *made = handle_of<XrAction>(state().actions.emplace_back(Action{info->actionType}));
    return XR_SUCCESS;
  });
  SCRIPTED(xrSuggestInteractionProfileBindings, suggest);
  SCRIPTED(xrAttachSessionActionSets, [](XrSession, const XrSessionActionSetsAttachInfo*) {
    return std::exchange(state().session->has_actions, true)
               ? state().refuse(XR_ERROR_ACTIONSETS_ALREADY_ATTACHED, "actions were attached twice")
               : XR_SUCCESS;
  });
  SCRIPTED(xrSyncActions, sync_actions);
  SCRIPTED(xrGetActionStateBoolean, get_action<XR_ACTION_TYPE_BOOLEAN_INPUT>);
  SCRIPTED(xrGetActionStateFloat, get_action<XR_ACTION_TYPE_FLOAT_INPUT>);
  SCRIPTED(xrGetActionStateVector2f, get_action<XR_ACTION_TYPE_VECTOR2F_INPUT>);
  SCRIPTED(xrGetActionStatePose, get_action<XR_ACTION_TYPE_POSE_INPUT>);
  SCRIPTED(xrApplyHapticFeedback,
           [](XrSession, const XrHapticActionInfo* info, const XrHapticBaseHeader* haptic) {
             state().note({{"pulse", reinterpret_cast<const XrHapticVibration*>(haptic)->amplitude},
                           {"hand", state().text_of(info->subactionPath)}});
             return XR_SUCCESS;
           });
}

}  // namespace scripted
