#include <cstring>

#include "state.hpp"

namespace scripted {

State::State() : script_path{std::getenv("SCRIPTED_RUNTIME")}, log{script_path + ".log"} {
  std::ifstream script{script_path};
  for (std::string line; std::getline(script, line);) {
    frames.push_back(Json::parse(line));
  }
  setup = frames.at(0);
  frames.erase(frames.begin());
}

const Json& State::frame() const {
  return frames.at(std::clamp<std::size_t>(frame_count - repeats, 1, frames.size()) - 1);
}

XrTime State::display_time() const {
  return std::llround(1e9 *
                      (1000.0 + static_cast<double>(frame_count) / setup.value("hertz", 90.0)));
}

XrPath State::path_of(const std::string& text) {
  const auto place =
      static_cast<XrPath>(std::find(paths.begin(), paths.end(), text) - paths.begin());
  if (place == paths.size()) {
    paths.push_back(text);
  }
  return place + 1;
}

void State::note(const Json& entry) {
  Json stamped = entry;
  stamped["frame"] = frame_count;
  log << stamped << '\n' << std::flush;
}

XrResult State::refuse(XrResult error, const std::string& mistake) {
  note({{"mistake", mistake}});
  return error;
}

State& state() {
  static State only;
  return only;
}

namespace {

XrResult list_extensions(const char* /*layer*/, std::uint32_t capacity, std::uint32_t* count,
                         XrExtensionProperties* out) {
  std::set<std::string> names;
  for (const auto& [option, name] : {std::pair{"vulkan", XR_KHR_VULKAN_ENABLE2_EXTENSION_NAME},
                                     {"hands", XR_EXT_HAND_TRACKING_EXTENSION_NAME},
                                     {"trackers", XR_HTCX_VIVE_TRACKER_INTERACTION_EXTENSION_NAME},
                                     {"depth", XR_KHR_COMPOSITION_LAYER_DEPTH_EXTENSION_NAME},
                                     {"palm", "XR_EXT_palm_pose"},
                                     {"local_floor", "XR_EXT_local_floor"},
                                     {"data_source", "XR_EXT_hand_tracking_data_source"}}) {
    if (state().offers(option)) {
      names.insert(name);
    }
  }
  if (profile_extensions().contains(state().profile())) {
    names.insert(profile_extensions().at(state().profile()));
  }
  std::vector<XrExtensionProperties> offered;
  for (const std::string& name : names) {
    offered.push_back({XR_TYPE_EXTENSION_PROPERTIES, nullptr, "", 1});
    name.copy(offered.back().extensionName, XR_MAX_EXTENSION_NAME_SIZE - 1);
  }
  return give(offered, capacity, count, out);
}

XrResult create_instance(const XrInstanceCreateInfo* info, XrInstance* instance) {
  if (XR_VERSION_MINOR(info->applicationInfo.apiVersion) != 0) {
    return XR_ERROR_API_VERSION_UNSUPPORTED;
  }
  state().extensions = {info->enabledExtensionNames,
                        info->enabledExtensionNames + info->enabledExtensionCount};
  state().actions.clear();
  state().events.clear();
  state().was_asked_for_requirements = false;
  *instance = handle_of<XrInstance>(state());
  return XR_SUCCESS;
}

XrResult get_system_properties(XrInstance /*instance*/, XrSystemId /*system*/,
                               XrSystemProperties* properties) {
  std::string_view{"Scripted headset"}.copy(properties->systemName, XR_MAX_SYSTEM_NAME_SIZE - 1);
  if (auto* hands = static_cast<XrSystemHandTrackingPropertiesEXT*>(properties->next)) {
    hands->supportsHandTracking = XR_TRUE;
  }
  return XR_SUCCESS;
}

XrResult poll_event(XrInstance /*instance*/, XrEventDataBuffer* event) {
  if (state().session && state().session->has_failed) {
    return XR_ERROR_RUNTIME_FAILURE;
  }
  if (state().events.empty()) {
    return XR_EVENT_UNAVAILABLE;
  }
  *event = state().events.front();
  state().events.pop_front();
  return XR_SUCCESS;
}

XrResult get_function(XrInstance instance, const char* name, PFN_xrVoidFunction* function);

Functions all_functions() {
  Functions functions;
  SCRIPTED(xrGetInstanceProcAddr, get_function);
  SCRIPTED(xrEnumerateInstanceExtensionProperties, list_extensions);
  SCRIPTED(xrCreateInstance, create_instance);
  SCRIPTED(xrDestroyInstance, [](XrInstance) {
    return state().session ? state().refuse(XR_SUCCESS, "the session outlived its instance")
                           : XR_SUCCESS;
  });
  SCRIPTED(xrGetInstanceProperties, [](XrInstance, XrInstanceProperties* properties) {
    *properties = {XR_TYPE_INSTANCE_PROPERTIES, nullptr, XR_MAKE_VERSION(1, 2, 3), "Scripted"};
    return XR_SUCCESS;
  });
  SCRIPTED(xrGetSystem, [](XrInstance, const XrSystemGetInfo*, XrSystemId* system) {
    *system = 1;
    return state().offers("headset") ? XR_SUCCESS : XR_ERROR_FORM_FACTOR_UNAVAILABLE;
  });
  SCRIPTED(xrGetSystemProperties, get_system_properties);
  SCRIPTED(xrStringToPath, [](XrInstance, const char* text, XrPath* path) {
    *path = state().path_of(text);
    return XR_SUCCESS;
  });
  SCRIPTED(xrPathToString,
           [](XrInstance, XrPath path, std::uint32_t capacity, std::uint32_t* count, char* out) {
             const std::string& text = state().text_of(path);
             return give(std::vector<char>{text.c_str(), text.c_str() + text.size() + 1}, capacity,
                         count, out);
           });
  SCRIPTED(xrPollEvent, poll_event);
  SCRIPTED(xrEnumerateViewConfigurationViews,
           [](XrInstance, XrSystemId, XrViewConfigurationType, std::uint32_t capacity,
              std::uint32_t* count, XrViewConfigurationView* out) {
             const XrViewConfigurationView view{
                 XR_TYPE_VIEW_CONFIGURATION_VIEW, nullptr, eye_width, 4096, eye_height, 4096, 1, 1};
             return give({view, view}, capacity, count, out);
           });
  SCRIPTED(xrEnumerateEnvironmentBlendModes, [](XrInstance, XrSystemId, XrViewConfigurationType,
                                                std::uint32_t capacity, std::uint32_t* count,
                                                XrEnvironmentBlendMode* out) {
    std::vector modes{XR_ENVIRONMENT_BLEND_MODE_OPAQUE, XR_ENVIRONMENT_BLEND_MODE_ALPHA_BLEND};
    modes.resize(state().setup.value("blends", false) ? 2 : 1);
    return give(modes, capacity, count, out);
  });
  add_session_functions(functions);
  add_input_functions(functions);
  add_graphics_functions(functions);
  return functions;
}

XrResult get_function(XrInstance /*instance*/, const char* name, PFN_xrVoidFunction* function) {
  static const Functions functions = all_functions();
  const auto found = functions.find(name);
  *function = found != functions.end() ? found->second : nullptr;
  return *function != nullptr ? XR_SUCCESS : XR_ERROR_FUNCTION_UNSUPPORTED;
}

}  // namespace

/// The loader's XrNegotiateRuntimeRequest, whose header these packages do not install.
struct RuntimeRequest {
  int type;
  std::uint32_t version;
  std::size_t size;
  std::uint32_t interface_version;
  XrVersion api_version;
  PFN_xrGetInstanceProcAddr get_function;
};

extern "C" XrResult xrNegotiateLoaderRuntimeInterface(const void* /*loader*/,
                                                      RuntimeRequest* request) {
  request->interface_version = 1;
  request->api_version = XR_CURRENT_API_VERSION;
  request->get_function = get_function;
  return XR_SUCCESS;
}

}  // namespace scripted
