#include "desktop/force_plots.hpp"

#include <fmt/format.h>

#include <utility>

#include "panels/widgets.hpp"

namespace prehend {
namespace {

// In linear light.
constexpr ImU32 plot_ground = IM_COL32(3, 3, 5, 255);
constexpr ImU32 plot_rule = IM_COL32(18, 20, 26, 255);
constexpr ImU32 plot_label = IM_COL32(130, 133, 145, 255);
constexpr ImU32 change_color = IM_COL32(90, 90, 255, 255);
constexpr ImU32 playhead_color = IM_COL32(255, 10, 10, 255);

/// The least 1, 2 or 5 times a power of ten that is not under it.
double round_number(double value) {
  const double power = std::pow(10.0, std::floor(std::log10(value)));
  return power * (value <= power         ? 1.0
                  : value <= 2.0 * power ? 2.0
                  : value <= 5.0 * power ? 5.0
                                         : 10.0);
}

class Plot {
 public:
  /// From and to are shares of the area's height, downward.
  Plot(const PlotArea& area, float from, float to)
      : area_{area},
        top_{glm::mix(area.low.y, area.high.y, from)},
        bottom_{glm::mix(area.low.y, area.high.y, to)},
        begin_{static_cast<std::size_t>(area.first)},
        end_{std::min(static_cast<std::size_t>(area.first + area.span) + 2, area.samples.size())} {
    list_.AddRectFilled({area.low.x, top_}, {area.high.x, bottom_}, plot_ground);
  }

  [[nodiscard]] std::span<const Timeline::Sample> samples() const {
    return area_.samples.subspan(begin_, end_ - begin_);
  }

  void label(const std::string& top, const char* name) const {
    const auto write = [&](const char* text, float share) {
      const ImVec2 size = ImGui::CalcTextSize(text);
      list_.AddText({area_.low.x - size.x - 6.0F, glm::mix(top_, bottom_ - size.y, share)},
                    plot_label, text);
    };
    write(top.c_str(), 0.0F);
    write(name, 0.5F);
    write("0", 1.0F);
    list_.AddLine({area_.low.x, y_of(0.5F)}, {area_.high.x, y_of(0.5F)}, plot_rule);
  }

  /// `value` is from 0 to 1, or none for a gap. Where steps share a pixel, all their range shows.
  template <typename Value>
  void draw(ImU32 color, const Value& value) const {
    const auto stride = static_cast<std::size_t>(area_.span / (area_.high.x - area_.low.x)) + 1;
    list_.PushClipRect({area_.low.x, top_}, {area_.high.x, bottom_}, true);
    ImVec2 last;
    bool follows_gap = true;
    for (std::size_t step = begin_ / stride * stride; step < end_; step += stride) {
      float least = HUGE_VALF;
      float most = -HUGE_VALF;
      for (std::size_t i = step; i < std::min(step + stride, end_); ++i) {
        if (const std::optional<float> each = value(area_.samples[i])) {
          least = std::min(least, *each);
          most = std::max(most, *each);
        }
      }
      if (least > most) {
        follows_gap = true;
        continue;
      }
      const ImVec2 point{area_.x_of(static_cast<double>(step)), y_of((least + most) / 2.0F)};
      list_.AddLine(std::exchange(follows_gap, false) ? ImVec2{point.x - 1.0F, point.y} : last,
                    point, color, 1.5F);
      if (least < most) {
        list_.AddLine({point.x, y_of(least)}, {point.x, y_of(most)}, color);
      }
      last = point;
    }
    list_.PopClipRect();
  }

 private:
  [[nodiscard]] float y_of(float share) const {
    return glm::mix(bottom_ - 2.0F, top_ + 1.0F, share);
  }

  ImDrawList& list_ = *ImGui::GetWindowDrawList();
  const PlotArea& area_;
  float top_;
  float bottom_;
  std::size_t begin_;
  std::size_t end_;
};

/// A blow lasts a step or two and would flatten all else, so the scale is for what lasts longer.
double force_scale(std::span<const Timeline::Sample> samples, Side side) {
  std::array<float, 5> recent{};
  float most = 1.0F;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const std::array<float, 6>& forces = samples[i].forces[side].normal;
    recent[i % recent.size()] = *std::max_element(forces.begin(), forces.end());
    most = std::max(most, *std::min_element(recent.begin(), recent.end()));
  }
  const double unit = round_number(most / 10.0);
  return std::ceil(most / unit) * unit;
}

void draw_seconds(const PlotArea& area, float top) {
  const double start = area.samples.front().time;
  const double seconds = area.span * Simulation::step_time;
  const double apart =
      round_number(7.0 * ImGui::GetFontSize() * seconds / (area.high.x - area.low.x));
  const double first = std::ceil((start + area.first * Simulation::step_time) / apart);
  for (int tick = 0;; ++tick) {
    const double time = (first + tick) * apart;
    const float x = area.x_of((time - start) / Simulation::step_time);
    const std::string text = fmt::format("{:.13g} s", time);
    if (x + ImGui::CalcTextSize(text.c_str()).x > area.high.x) {
      return;
    }
    ImGui::GetWindowDrawList()->AddLine({x, top}, {x, area.high.y}, plot_rule);
    ImGui::GetWindowDrawList()->AddText({x + 3.0F, top}, plot_label, text.c_str());
  }
}

void draw_changes(const PlotArea& area, std::span<const Timeline::Sample> shown, float bottom) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  float last_line = -HUGE_VALF;
  float label_end = -HUGE_VALF;
  list.PushClipRect(area.low, area.high, true);
  for (const Timeline::Sample& sample : shown) {
    const float x = area.x_of(static_cast<double>(&sample - area.samples.data()));
    if (sample.change.empty() || x < last_line + 3.0F) {
      continue;
    }
    last_line = x;
    list.AddLine({x, area.low.y}, {x, bottom}, change_color);
    if (const std::string name{sample.change}; x > label_end) {
      list.AddText({x + 3.0F, area.low.y}, change_color, name.c_str());
      label_end = x + ImGui::CalcTextSize(name.c_str()).x + 6.0F;
    }
  }
  list.PopClipRect();
}

}  // namespace

ImU32 finger_color(std::size_t part) {
  // After Okabe and Ito, so that they differ to the colour-blind too.
  constexpr std::array<glm::vec3, 6> colors{{{0.94F, 0.43F, 0.12F},
                                             {0.94F, 0.89F, 0.26F},
                                             {0.0F, 0.78F, 0.57F},
                                             {0.34F, 0.71F, 0.91F},
                                             {0.87F, 0.51F, 0.72F},
                                             {0.7F, 0.7F, 0.7F}}};
  return screen_color(colors.at(part));
}

void draw_force_plots(const PlotArea& area, Side side, double playhead) {
  const float ruler = 1.0F - ImGui::GetFontSize() / (area.high.y - area.low.y);
  const float bottom = glm::mix(area.low.y, area.high.y, ruler);
  const Plot forces{area, 0.0F, 0.6F * ruler};
  const Plot margins{area, 0.64F * ruler, ruler};
  const auto scale = static_cast<float>(force_scale(forces.samples(), side));
  forces.label(fmt::format("{:g} N", scale), "Force");
  margins.label("100%", "Margin");
  draw_seconds(area, bottom);
  draw_changes(area, forces.samples(), bottom);
  for (std::size_t part = FingerForces::palm + 1; part-- > 0;) {
    forces.draw(finger_color(part), [&](const Timeline::Sample& sample) {
      return std::optional{sample.forces[side].normal[part] / scale};
    });
  }
  margins.draw(margin_color,
               [&](const Timeline::Sample& sample) { return sample.forces[side].slip_margin; });
  const float x = area.x_of(playhead);
  ImGui::GetWindowDrawList()->AddRectFilled({x - 1.0F, area.low.y}, {x + 1.0F, area.high.y},
                                            playhead_color);
}

}  // namespace prehend
