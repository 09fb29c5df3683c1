#include "input/panel_pointer.hpp"

#include <utility>

namespace prehend {
namespace {

/// Of the tip joint in front of the panel: it points from the first, presses at the second and lets
/// go at the third.
constexpr double pointing_distance = 0.07;
constexpr double pressing_distance = 0.006;
constexpr double releasing_distance = 0.014;

glm::dvec2 place_on(const PanelSurface& panel, const Vec3& local) {
  return {0.5 + local.x / panel.size.x, 0.5 - local.y / panel.size.y};
}

bool is_within(const glm::dvec2& place) {
  return std::max(std::abs(place.x - 0.5), std::abs(place.y - 0.5)) <= 0.5;
}

}  // namespace

std::optional<PanelTouch> PanelPointer::update(const PanelSurface& panel,
                                               const PointingHand& hand) {
  const Pose to_panel = inverse(panel.pose);
  const bool begins_click = !std::exchange(was_clicking_, hand.clicks) && hand.clicks;

  const Vec3 tip = hand.fingertip ? to_panel * *hand.fingertip : Vec3{0.0, 0.0, infinity};
  const bool is_near = std::abs(tip.z) < pointing_distance && is_within(place_on(panel, tip));
  tip_presses_ = is_near && (tip_presses_ ? tip.z < releasing_distance
                                          : tip_was_in_front_ && tip.z < pressing_distance);
  tip_was_in_front_ = is_near && tip.z >= pressing_distance;
  if (tip_presses_ || tip_was_in_front_) {
    const Vec3 foot = panel.pose * Vec3{tip.x, tip.y, 0.0};
    return PanelTouch{place_on(panel, tip), tip_presses_, {foot, foot}};
  }

  const Pose ray = to_panel * hand.ray.value_or(panel.pose);
  const Vec3 direction = ray.rotation * -unit_z;
  const bool faces = hand.ray && ray.position.z > 0.0 && direction.z < -0.05;
  const Vec3 hit = faces ? ray.position - direction * (ray.position.z / direction.z) : Vec3{0.0};
  const bool hits = faces && is_within(place_on(panel, hit));
  // A hand that is already closed, round some object, presses nothing that it sweeps past.
  ray_presses_ = faces && hand.clicks && (ray_presses_ || (begins_click && hits));
  if (!hits && !ray_presses_) {
    return std::nullopt;
  }
  return PanelTouch{place_on(panel, hit), ray_presses_, {hand.ray->position, panel.pose * hit}};
}

}  // namespace prehend
