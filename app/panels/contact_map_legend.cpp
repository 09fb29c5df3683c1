#include "panels/contact_map_legend.hpp"

#include <fmt/format.h>

#include "analysis/contact_marks.hpp"
#include "panels/widgets.hpp"

namespace prehend {

void show_contact_map_legend() {
  constexpr int bands = 48;
  const float em = ImGui::GetFontSize();
  const float width = 16.0F * em;
  ImGui::TextUnformatted("Contact map: the hardest touch (M)");
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const auto x_of = [&](double place) { return corner.x + width * static_cast<float>(place); };
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (int band = 0; band < bands; ++band) {
    list.AddRectFilled({x_of(1.0 * band / bands), corner.y},
                       {x_of((band + 1.0) / bands), corner.y + 0.7F * em},
                       screen_color(scale_color((band + 0.5) / bands)));
  }
  for (const double force : {least_colored_force, 0.3, 1.0, 3.0, 10.0, most_colored_force}) {
    const std::string text = fmt::format("{:g}{}", force, force == most_colored_force ? " N" : "");
    const float size = ImGui::CalcTextSize(text.c_str()).x;
    list.AddText({std::clamp(x_of(place_on_scale(force)) - size / 2.0F, corner.x, x_of(1.0) - size),
                  corner.y + 0.8F * em},
                 ImGui::GetColorU32(ImGuiCol_Text), text.c_str());
  }
  ImGui::Dummy({width, 1.8F * em});
}

}  // namespace prehend
