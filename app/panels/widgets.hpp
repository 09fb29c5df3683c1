#pragma once

#include <imgui.h>

#include <glm/ext/vector_float3.hpp>
#include <span>
#include <string>
#include <string_view>

namespace prehend {

inline const ImVec4 warning_color{1.0F, 0.65F, 0.2F, 1.0F};
inline const ImVec4 good_color{0.1F, 1.0F, 0.2F, 1.0F};

/// From sRGB, since ImGui draws in linear light.
ImU32 screen_color(const glm::vec3& color);

/// For a window that only says something.
inline constexpr ImGuiWindowFlags caption_flags =
    ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_AlwaysAutoResize |
    ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing;

// These return whether the user changed the value.

bool slider(const char* label, double& value, double least, double most, const std::string& format,
            ImGuiSliderFlags flags = 0);

/// A drop-down list. A number past the end of `names` becomes 0.
bool choose(const char* label, std::size_t& number, std::span<const std::string_view> names);

template <typename Enum>
bool choose(const char* label, Enum& value, std::span<const std::string_view> names) {
  auto number = static_cast<std::size_t>(value);
  const bool changed = choose(label, number, names);
  value = static_cast<Enum>(number);
  return changed;
}

}  // namespace prehend
