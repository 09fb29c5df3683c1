#include "desktop/desktop_layout.hpp"

#include "panels/widgets.hpp"

namespace prehend {
namespace {

constexpr float margin = 10.0F;

void show_hint(bool reaches, bool walks, bool is_cramped) {
  ImGui::TextColored(
      {1.0F, 0.75F, 0.25F, 1.0F}, "%s",
      reaches ? "Point at a thing and hold the left button.\nScroll up to lift it."
              : "Lower the hand to a thing and hold the left\nbutton. Scroll up to lift.");
  if (walks) {
    ImGui::TextColored({1.0F, 0.75F, 0.25F, 1.0F}, "Point far off to walk there.");
  }
  if (is_cramped && !ImGui::TreeNodeEx("Controls", ImGuiTreeNodeFlags_NoTreePushOnOpen)) {
    return;
  }
  ImGui::Separator();
  constexpr std::array<std::pair<const char*, const char*>, 11> controls{
      {{"Mouse", "move the hand"},
       {"Left, right button", "grasp, pinch"},
       {"Ctrl and click", "give it a task"},
       {"Wheel, or W S", "raise, lower"},
       {"A D, Q E, R F", "turn, roll, tilt"},
       {"Space", "level the hand"},
       {"Tab", "other hand"},
       {"Middle drag, arrows", "orbit (+ - zoom)"},
       {"Backspace, H", "reset, hide this"},
       {"M", "contact map"},
       {"Drop a model file", "add it"}}};
  for (const auto& [control, effect] : controls) {
    ImGui::TextUnformatted(control);
    ImGui::SameLine(10.5F * ImGui::GetFontSize());
    ImGui::TextDisabled("%s", effect);
  }
}

}  // namespace

void show_desktop_layout(Session& session, Panels& panels, std::string_view gpu_name) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const float width = 18.0F * ImGui::GetFontSize();
  // Both panels would then reach over the things in the middle, so they start folded.
  const bool is_cramped = screen.x < 4.2F * width;
  if (const Preferences& preferences = session.settings().preferences; preferences.show_hint) {
    ImGui::SetNextWindowPos(
        {margin, margin + (screen.x < 2.2F * width ? ImGui::GetFrameHeightWithSpacing() : 0.0F)});
    ImGui::Begin("Hint", nullptr,
                 is_cramped ? caption_flags & ~ImGuiWindowFlags_NoMouseInputs : caption_flags);
    show_hint(preferences.reach, session.simulation().scene().avatar != nullptr, is_cramped);
    ImGui::End();
  }
  if (has_status(session)) {
    ImGui::SetNextWindowPos({screen.x / 2.0F, screen.y - margin}, ImGuiCond_Always, {0.5F, 1.0F});
    ImGui::Begin("Status", nullptr, caption_flags);
    ImGui::PushTextWrapPos(36.0F * ImGui::GetFontSize());
    show_status(session);
    ImGui::PopTextWrapPos();
    ImGui::End();
  }
  ImGui::SetNextWindowPos({screen.x - margin, margin}, ImGuiCond_Always, {1.0F, 0.0F});
  ImGui::SetNextWindowSizeConstraints({width, 0.0F}, {width, screen.y - 2.0F * margin});
  ImGui::SetNextWindowCollapsed(is_cramped, ImGuiCond_Once);
  if (ImGui::Begin("Settings", nullptr,
                   ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove)) {
    panels.show(session, gpu_name);
  }
  ImGui::End();
}

}  // namespace prehend
