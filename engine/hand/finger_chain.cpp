#include "hand/finger_chain.hpp"

#include <vector>

namespace prehend {

FingerChain::FingerChain(Anatomy anatomy, Digit which)
    : digit{which}, count{angle_count_of[which]} {
  anatomy.side = Side::right;
  const Skeleton skeleton = forward_kinematics(anatomy, {});
  const std::span<const Hinge> axes =
      std::span{skeleton.hinges}.subspan(first_angle_of[digit], count);
  const Vec3 tip = along(skeleton.bones[distal_of(digit)], anatomy.lengths[distal_of(digit)]);
  Vec3 origin = axes[0].origin;
  Vec3 x = glm::normalize(reject(unit_x, axes[0].axis));
  base = {origin, glm::quat_cast(Mat3{x, glm::cross(axes[0].axis, x), axes[0].axis})};
  for (std::size_t i = 0; i < count; ++i) {
    const Vec3& z = axes[i].axis;
    const Hinge next = i + 1 < count ? axes[i + 1] : Hinge{tip, z};
    const Vec3 offset = next.origin - origin;
    // The next X is the common normal of the two axes, and points on toward the tip.
    const Vec3 normal = glm::cross(z, next.axis);
    const bool is_parallel = length_squared(normal) < 1e-12;
    Vec3 next_x = glm::normalize(is_parallel ? reject(offset, z) : normal);
    next_x *= glm::dot(next_x, tip - origin) < 0.0 ? -1.0 : 1.0;
    const double d = is_parallel
                         ? glm::dot(offset, z)
                         : glm::dot(glm::cross(offset, next.axis), normal) / length_squared(normal);
    rows[i] = {signed_angle(x, next_x, z), d, glm::dot(offset, next_x),
               signed_angle(z, next.axis, next_x)};
    limits[i] = {axes[i].lower, axes[i].upper};
    origin += d * z + rows[i].a * next_x;
    x = next_x;
  }
}

FingerChain::Posed FingerChain::pose(const DigitAngles& angles) const {
  Posed posed{.tip = base.position};
  Vec3 x = base.rotation * unit_x;
  Vec3 z = base.rotation * unit_z;
  for (std::size_t i = 0; i < count; ++i) {
    const auto& [theta, d, a, alpha] = rows[i];
    posed.hinges[i] = {posed.tip, z, angles[i], limits[i].lower, limits[i].upper};
    x = std::cos(theta + angles[i]) * x + std::sin(theta + angles[i]) * glm::cross(z, x);
    posed.tip += d * z + a * x;
    z = std::abs(alpha) < 1e-9 ? z : std::cos(alpha) * z + std::sin(alpha) * glm::cross(x, z);
  }
  return posed;
}

DigitAngles FingerChain::clamped(DigitAngles angles) const {
  for (std::size_t i = 0; i < count; ++i) {
    angles[i] = std::clamp(angles[i], limits[i].lower, limits[i].upper);
  }
  return angles;
}

DigitAngles FingerChain::torques(const DigitAngles& angles, const Vec3& force) const {
  const Posed posed = pose(angles);
  DigitAngles each{};
  for (std::size_t i = 0; i < count; ++i) {
    each[i] = glm::dot(posed.velocity(i), force);
  }
  return each;
}

std::span<const std::string_view> FingerChain::joint_names() const {
  static constexpr std::array<std::string_view, 5> of_thumb{"opposition", "base", "abduction",
                                                            "mcp", "ip"};
  static constexpr std::array<std::string_view, 6> of_finger{
      "arch-abduction", "arch", "abduction", "mcp", "pip", "dip"};
  return digit == thumb ? std::span<const std::string_view>{of_thumb}
                        : std::span{of_finger}.last(count);
}

DigitAngles FingerChain::neutral() const {
  DigitAngles angles{};
  angles[count - 3] = digit == thumb ? 0.0 : 30.0 * degree;
  angles[count - 2] = 30.0 * degree;
  angles[count - 1] = (digit == thumb ? 30.0 : 10.0) * degree;
  angles[1] = arches(digit) ? (digit == ring_finger ? 2.0 : 5.0) * degree : angles[1];
  return angles;
}

void FingerChain::use_thesis_limits() {
  const std::array<std::vector<AngleRange>, 5> printed{
      {{{0, 60}, {-25, 35}, {0, 60}, {-10, 55}, {-15, 80}},
       {{-13, 42}, {0, 80}, {0, 100}, {-10, 90}},
       {{-8, 35}, {0, 80}, {0, 100}, {-10, 90}},
       {{-14, 20}, {0, 80}, {0, 100}, {-20, 90}},
       {{-19, 33}, {0, 80}, {0, 100}, {-30, 90}}}};
  std::size_t joint = count - printed[digit].size();
  for (const auto& [lower, upper] : printed[digit]) {
    limits[joint++] = {lower * degree, upper * degree};
  }
}

}  // namespace prehend
