#include "desktop/timeline_panel.hpp"

#include <GLFW/glfw3.h>

#include "desktop/force_plots.hpp"
#include "hand/anatomy.hpp"
#include "panels/widgets.hpp"

namespace prehend {
namespace {

constexpr std::array<double, 6> speeds{0.1, 0.25, 0.5, 1.0, 2.0, 4.0};
constexpr std::array<std::string_view, 6> speed_names{"0.1×", "0.25×", "0.5×", "1×", "2×", "4×"};

/// It repeats while it is held.
bool step_button(const char* label, const char* tip) {
  ImGui::PushButtonRepeat(true);
  const bool is_pressed = ImGui::Button(label);
  ImGui::PopButtonRepeat();
  if (ImGui::IsItemHovered()) {
    ImGui::SetTooltip("%s", tip);
  }
  ImGui::SameLine();
  return is_pressed;
}

/// Stays on the line if there is room for so many letters' heights.
void continue_line(float ems) {
  if (ImGui::GetItemRectMax().x + ems * ImGui::GetFontSize() < ImGui::GetIO().DisplaySize.x) {
    ImGui::SameLine(0.0F, ImGui::GetFontSize());
  }
}

}  // namespace

void TimelinePanel::go_to(double position) {
  position_ = std::clamp(std::round(position), 0.0, last());
  is_playing_ = false;
  stays_open_ = true;
}

void TimelinePanel::toggle_playing() {
  const bool was_playing = is_playing_;
  go_to(was_playing || position_ < last() ? std::ceil(position_) : 0.0);
  is_playing_ = !was_playing;
}

void TimelinePanel::press(int key) {
  if (key == GLFW_KEY_SPACE) {
    toggle_playing();
  } else if (key == GLFW_KEY_COMMA || key == GLFW_KEY_PERIOD) {
    go_to(std::ceil(position_) + (key == GLFW_KEY_COMMA ? -1.0 : 1.0));
  } else if (key == GLFW_KEY_HOME || key == GLFW_KEY_END) {
    go_to(key == GLFW_KEY_HOME ? 0.0 : last());
  } else if (key == GLFW_KEY_TAB) {
    side_ = opposite(side_);
    is_side_chosen_ = true;
  }
}

void TimelinePanel::choose_busier_hand(std::size_t first_new) {
  for (const Timeline::Sample& sample : std::span{samples_}.subspan(first_new)) {
    for (const Side side : both_sides) {
      presses_[side] += sample.forces[side].slip_margin ? 1 : 0;
    }
  }
  if (!is_side_chosen_) {
    side_ = presses_.left > presses_.right ? Side::left : Side::right;
  }
}

void TimelinePanel::show_transport(bool is_whole) {
  if (ImGui::Button(is_playing_ ? "Pause###play" : "Play###play",
                    {3.5F * ImGui::GetFontSize(), 0.0F})) {
    toggle_playing();
  }
  ImGui::SameLine();
  if (step_button(" < ", "One step back (comma)")) {
    press(GLFW_KEY_COMMA);
  }
  if (step_button(" > ", "One step on (full stop)")) {
    press(GLFW_KEY_PERIOD);
  }
  ImGui::SetNextItemWidth(4.2F * ImGui::GetFontSize());
  stays_open_ |= choose("##speed", speed_, speed_names);
  ImGui::SameLine();
  ImGui::Text("%.3f s of %.3f s%s", present().time, samples_.back().time,
              is_whole ? "" : " so far");
}

void TimelinePanel::show_choices(Preferences& preferences) {
  for (const auto& [label, side] : {std::pair{"Left", Side::left}, {"Right hand", Side::right}}) {
    continue_line(side == Side::left ? 12.0F : 0.0F);
    if (ImGui::RadioButton(label, side_ == side)) {
      side_ = side;
      is_side_chosen_ = true;
    }
  }
  continue_line(9.0F);
  ImGui::Checkbox("Contact map", &preferences.show_contact_map);
  continue_line(7.0F);
  ImGui::Checkbox("Contacts", &preferences.show_contacts);
  continue_line(24.0F);
  ImGui::TextDisabled("%s", stays_open_ ? "Drag on the plot to scrub; the wheel zooms it."
                                        : "It closes at the end, unless you pause (Space).");
}

void TimelinePanel::show_readings() const {
  const FingerForces& forces = present().forces[side_];
  const float column =
      std::min(7.0F * ImGui::GetFontSize(), ImGui::GetContentRegionAvail().x / 8.0F);
  for (std::size_t part = 0; part < forces.normal.size(); ++part) {
    ImGui::TextColored(ImColor{finger_color(part)}, "%s %.1f N",
                       part == FingerForces::palm ? "palm" : digit_names[part].data(),
                       static_cast<double>(forces.normal[part]));
    ImGui::SameLine(static_cast<float>(part + 1) * column + ImGui::GetStyle().WindowPadding.x);
  }
  if (forces.slip_margin) {
    ImGui::TextColored(ImColor{margin_color}, "%.0f%% margin from slipping",
                       100.0 * *forces.slip_margin);
  } else {
    ImGui::TextDisabled("not touching");
  }
}

void TimelinePanel::show_plots() {
  constexpr double fewest_steps = 20.0;
  const float em = ImGui::GetFontSize();
  ImGui::SetCursorPosX(4.0F * em);
  ImGui::InvisibleButton("plots",
                         {std::max(ImGui::GetContentRegionAvail().x, em),
                          std::clamp(0.22F * ImGui::GetIO().DisplaySize.y, 7.5F * em, 12.0F * em)});
  const double whole = std::max(last(), 1.0);
  if (const float wheel = ImGui::GetIO().MouseWheel; wheel != 0.0F && ImGui::IsItemHovered()) {
    const double zoom =
        std::clamp(zoom_ * std::pow(1.3, wheel), 1.0, std::max(whole / fewest_steps, 1.0));
    first_plotted_ = position_ - (position_ - first_plotted_) * zoom_ / zoom;
    zoom_ = zoom;
  }
  const double span = whole / zoom_;
  PlotArea area{samples_, first_plotted_, span, ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
  if (ImGui::IsItemActive()) {
    go_to(area.step_at(ImGui::GetIO().MousePos.x));
  }
  area.first = first_plotted_ =
      std::clamp(std::clamp(first_plotted_, position_ - span, position_), 0.0, whole - span);
  draw_force_plots(area, side_, position_);
}

void TimelinePanel::update(const Timeline& timeline, bool is_whole, const WindowEvents& events,
                           double seconds, Preferences& preferences) {
  const std::size_t known = samples_.size();
  timeline.update(samples_);
  choose_busier_hand(known);
  if (is_playing_) {
    position_ = std::min(position_ + speeds[speed_] * seconds / Simulation::step_time, last());
    is_playing_ = !is_whole || position_ < last();
  }
  for (const int key : events.pressed_keys) {
    press(key);
  }
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({0.0F, screen.y}, ImGuiCond_Always, {0.0F, 1.0F});
  ImGui::SetNextWindowSize({screen.x, 0.0F});
  if (ImGui::Begin("Timeline", nullptr,
                   ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                       ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse)) {
    show_transport(is_whole);
    show_choices(preferences);
    show_plots();
    show_readings();
  }
  ImGui::End();
}

}  // namespace prehend
