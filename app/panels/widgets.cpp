#include "panels/widgets.hpp"

#include <glm/gtc/color_space.hpp>

namespace prehend {

ImU32 screen_color(const glm::vec3& color) {
  const glm::vec3 light = glm::convertSRGBToLinear(color);
  return ImColor{light.r, light.g, light.b};
}

bool slider(const char* label, double& value, double least, double most, const std::string& format,
            ImGuiSliderFlags flags) {
  return ImGui::SliderScalar(label, ImGuiDataType_Double, &value, &least, &most, format.c_str(),
                             flags | ImGuiSliderFlags_AlwaysClamp);
}

bool choose(const char* label, std::size_t& number, std::span<const std::string_view> names) {
  number = number < names.size() ? number : 0;
  const std::size_t before = number;
  if (ImGui::BeginCombo(label, std::string{names[number]}.c_str())) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      ImGui::PushID(static_cast<int>(i));
      number = ImGui::Selectable(std::string{names[i]}.c_str(), i == before) ? i : number;
      ImGui::PopID();
    }
    ImGui::EndCombo();
  }
  return number != before;
}

}  // namespace prehend
