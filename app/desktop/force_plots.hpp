#pragma once

#include <imgui.h>

#include <span>

#include "input/timeline.hpp"

namespace prehend {

/// For a place in `FingerForces::normal`.
ImU32 finger_color(std::size_t part);
inline constexpr ImU32 margin_color = IM_COL32(255, 255, 255, 255);

/// A stretch of a timeline, and the box on the screen that it fills.
struct PlotArea {
  std::span<const Timeline::Sample> samples;
  /// In steps.
  double first = 0.0;
  double span = 1.0;
  ImVec2 low;
  ImVec2 high;

  [[nodiscard]] float x_of(double step) const {
    return low.x + static_cast<float>((step - first) / span) * (high.x - low.x);
  }
  [[nodiscard]] double step_at(float x) const {
    return first + span * static_cast<double>((x - low.x) / (high.x - low.x));
  }
};

/// Draws each finger's force over the margin from slipping, with the seconds and the changes. The
/// axes' labels go to the left of the box.
void draw_force_plots(const PlotArea& area, Side side, double playhead);

}  // namespace prehend
