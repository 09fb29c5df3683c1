#include "vr_panel.hpp"

#include <imgui.h>

#include <glm/ext/matrix_transform.hpp>

#include "glove_panel.hpp"

namespace prehend {
namespace {

constexpr VkExtent2D panel_pixels{560, 700};

/// A unit square that can be seen from both sides.
Mesh make_sheet() {
  return {{{-0.5, -0.5, 0.0}, {0.5, -0.5, 0.0}, {0.5, 0.5, 0.0}, {-0.5, 0.5, 0.0}},
          {{0, 1, 2}, {0, 2, 3}, {2, 1, 0}, {3, 2, 0}},
          std::vector<Vec3>(4, unit_z),
          {{0.0F, 1.0F}, {1.0F, 1.0F}, {1.0F, 0.0F}, {0.0F, 0.0F}}};
}

void show_moves(VrUser& user) {
  constexpr double height = 0.05;
  const float spacing = ImGui::GetStyle().ItemSpacing.x;
  const ImVec2 size{(ImGui::GetContentRegionAvail().x - 2.0F * spacing) / 3.0F, 0.0F};
  const auto button = [&](const char* label, bool ends_row) {
    const bool is_clicked = ImGui::Button(label, size);
    if (!ends_row) {
      ImGui::SameLine();
    }
    return is_clicked;
  };
  if (button("Turn left", false)) {
    user.snap_turn(Side::left);
  }
  if (button(user.aims_teleport() ? "Stay here" : "Teleport", false)) {
    user.aim_teleport();
  }
  if (button("Turn right", true)) {
    user.snap_turn(Side::right);
  }
  if (button("Lower table", false)) {
    user.raise_table(-height);
  }
  if (button("Recentre", false)) {
    user.recentre();
  }
  if (button("Raise table", true)) {
    user.raise_table(height);
  }
}

}  // namespace

VrPanel::VrPanel(const Device& device)
    : gpu_name_{device.properties().deviceName},
      texture_{device,
               GpuImage{device,
                        {panel_pixels, color_format,
                         VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT}}},
      sheet_{device, make_sheet()},
      overlay_{device, {color_format, VK_SAMPLE_COUNT_1_BIT, {}, sampled_image.layout}, 1.5F} {
  overlay_.draw_on(texture_.image());
  // Large enough for a fingertip: a button is 25 mm tall.
  ImGui::GetStyle().FramePadding.y = 9.0F;
  ImGui::GetStyle().ScrollbarSize = 34.0F;
  ImGui::GetStyle().WindowRounding = 0.0F;
}

void VrPanel::update(Workbench& workbench, VrUser& user, double seconds) {
  ImGuiIO& io = ImGui::GetIO();
  io.DisplaySize = {panel_pixels.width, panel_pixels.height};
  io.DeltaTime = std::max(static_cast<float>(seconds), 1e-4F);
  const std::optional<PanelTouch>& touch = user.touch();
  io.MousePos = touch ? ImVec2{static_cast<float>(touch->place.x) * io.DisplaySize.x,
                               static_cast<float>(touch->place.y) * io.DisplaySize.y}
                      : ImVec2{-FLT_MAX, -FLT_MAX};
  io.MouseDown[0] = touch && touch->is_pressed;

  ImGui::NewFrame();
  ImGui::SetNextWindowPos({0.0F, 0.0F});
  ImGui::SetNextWindowSize(io.DisplaySize);
  ImGui::Begin("Prehend", nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
  show_moves(user);
  // Above the panels, or a calibration's instructions could be scrolled out of sight.
  ImGui::PushTextWrapPos();
  const bool is_urgent = has_glove_status(workbench.gloves());
  show_glove_status(workbench.gloves());
  ImGui::PopTextWrapPos();
  panels_.show(workbench, gpu_name_);
  ImGui::Separator();
  ImGui::PushTextWrapPos();
  if (user.aims_teleport()) {
    ImGui::TextUnformatted("Point at the floor, and pinch.");
  } else if (has_status(workbench) && !is_urgent) {
    show_status(workbench);
  } else if (workbench.settings().preferences.show_hint) {
    ImGui::TextDisabled(
        "Take things with your hands. On a controller, squeeze to grasp and pull the "
        "trigger to pinch; the stick turns and teleports. Touch or point at this panel.");
  }
  ImGui::PopTextWrapPos();
  ImGui::End();
  ImGui::EndFrame();
}

void VrPanel::record(const GpuFrame& frame, const PanelSurface& surface, DrawList& list) const {
  overlay_.record(frame);
  const glm::mat4 model = glm::scale(to_matrix(to_motor(surface.pose)), Vec3{surface.size, 1.0});
  list.objects.push_back({&sheet_, &texture_, nullptr, {.model = model, .glow = 1.0F}, false});
}

}  // namespace prehend
