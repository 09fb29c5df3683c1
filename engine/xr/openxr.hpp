#pragma once

// OpenXR's platform header needs Vulkan's first.
#include "render/vulkan.hpp"

#include <openxr/openxr.h>
#include <openxr/openxr_platform.h>

#include <optional>

#include "prehend/error.hpp"
#include "prehend/pose.hpp"

namespace prehend {

/// The headset or its runtime has gone, and may come back.
class HeadsetLost : public Unavailable {
 public:
  using Unavailable::Unavailable;
};

/// Throws `HeadsetLost` or `Unavailable` for a failure, naming what was being done.
void check(XrResult result, std::string_view doing);

/// Calls `function(arguments..., capacity, &count, items)` twice, as OpenXR's lists ask. Each item
/// starts as `blank`.
template <typename Item, typename Function, typename... Arguments>
std::vector<Item> list_of(const Item& blank, Function function, Arguments... arguments) {
  std::uint32_t count = 0;
  check(function(arguments..., 0, &count, nullptr), "asking the OpenXR runtime");
  std::vector<Item> items(count, blank);
  check(function(arguments..., count, &count, items.data()), "asking the OpenXR runtime");
  items.resize(count);
  return items;
}

/// Makes a handle with one of the `xrCreate…` functions, and owns it with its `xrDestroy…`.
template <typename Parent, typename Info, typename Handle>
Owned<Handle> make_xr(XrResult (*create)(Parent, const Info*, Handle*), XrResult (*destroy)(Handle),
                      std::type_identity_t<Parent> parent, const std::type_identity_t<Info>& info,
                      std::string_view doing) {
  Handle handle{};
  check(create(parent, &info, &handle), doing);
  return {handle, destroy};
}

inline constexpr XrPosef identity_pose{{0.0F, 0.0F, 0.0F, 1.0F}, {0.0F, 0.0F, 0.0F}};
inline constexpr XrViewConfigurationType stereo = XR_VIEW_CONFIGURATION_TYPE_PRIMARY_STEREO;

inline Pose to_pose(const XrPosef& pose) {
  const auto& [q, p] = pose;
  return {{p.x, p.y, p.z}, {q.w, q.x, q.y, q.z}};
}

/// None unless the runtime vouches for both the position and the rotation, and they are numbers.
std::optional<Pose> locate(XrSpace space, XrSpace base, XrTime time);

}  // namespace prehend
