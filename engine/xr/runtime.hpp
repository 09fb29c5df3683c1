#pragma once

#include "render/device.hpp"
#include "xr/openxr.hpp"

namespace prehend {

/// The OpenXR runtime, and its headset.
class Runtime {
 public:
  /// Throws `Unavailable`, saying what is missing and how to mend it.
  Runtime();

  /// Adds what makes Vulkan's instance and device through the runtime, on the headset's GPU. This
  /// runtime must outlive the making.
  [[nodiscard]] DeviceRequest for_headset(DeviceRequest request) const;

  template <typename Function>
  [[nodiscard]] Function function(const char* name) const {
    PFN_xrVoidFunction found = nullptr;
    check(xrGetInstanceProcAddr(instance(), name, &found), name);
    return reinterpret_cast<Function>(found);
  }
  [[nodiscard]] XrPath path(const std::string& text) const;

  [[nodiscard]] XrInstance instance() const { return instance_.get(); }
  [[nodiscard]] XrSystemId system() const { return system_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& headset_name() const { return headset_name_; }
  [[nodiscard]] bool tracks_hands() const { return tracks_hands_; }
  [[nodiscard]] bool knows_trackers() const { return knows_trackers_; }
  [[nodiscard]] bool takes_depth() const { return takes_depth_; }
  /// The size that the runtime recommends for each eye's picture.
  [[nodiscard]] VkExtent2D eye_extent() const;

 private:
  void make_instance();
  void find_headset();

  Owned<XrInstance> instance_;
  XrSystemId system_ = XR_NULL_SYSTEM_ID;
  std::string name_;
  std::string headset_name_;
  bool tracks_hands_ = false;
  bool knows_trackers_ = false;
  bool takes_depth_ = false;
};

}  // namespace prehend
