#include "planner/closing.hpp"

#include <utility>

#include "hand/finger_ik.hpp"
#include "hand/postures.hpp"

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

DigitAngles angles_of(const JointAngles& angles, Digit digit) {
  DigitAngles own{};
  std::copy_n(&angles[first_angle_of[digit]], angle_count_of[digit], own.begin());
  return own;
}

void set_angles(JointAngles& angles, Digit digit, const DigitAngles& own) {
  std::copy_n(own.begin(), angle_count_of[digit], &angles[first_angle_of[digit]]);
}

Segment span_of(const Anatomy& anatomy, const JointAngles& angles, int fingers) {
  const Skeleton skeleton = forward_kinematics(anatomy, {{}, angles});
  Segment span{fingertip(anatomy, skeleton, thumb), Vec3{0.0}};
  // The little finger is too short to count on.
  const auto count = static_cast<std::size_t>(std::min(fingers - 1, 3));
  for (const Digit finger : std::span{all_fingers}.first(count)) {
    span.end += fingertip(anatomy, skeleton, finger) / static_cast<double>(count);
  }
  return span;
}

/// The index finger bends so far, and the others put their tips beside its tip.
JointAngles level_fingers(const Anatomy& anatomy, int fingers, double closure) {
  JointAngles angles = curl_posture({0.0, 0.0, 0.08, 0.08, 0.05});
  const Vec3 bend = glm::mix(Vec3{14, 15, 10}, Vec3{60, 33, 22}, closure) * degree;
  set_angles(angles, index_finger, {3.0 * degree, bend.x, bend.y, bend.z});
  const Vec3 first = FingerChain{anatomy, index_finger}.pose(angles_of(angles, index_finger)).tip;
  for (int i = 1; i + 1 < fingers; ++i) {
    const FingerChain chain{anatomy, all_fingers[static_cast<std::size_t>(i)]};
    DigitAngles start{};
    std::copy_n(&bend.x, 3, &start[chain.count - 3]);
    const Vec3 goal = first + unit_x * (i * glm::mix(22.0, 18.0, closure) * mm * anatomy.girth);
    set_angles(angles, chain.digit, solve_ik(chain, goal, IkMethod::coupled, start, 0).angles);
  }
  return angles;
}

}  // namespace

Closing::Closing(Anatomy anatomy)
    : anatomy_{std::move(anatomy)}, side_{std::exchange(anatomy_.side, Side::right)} {}

Closing Closing::round_cylinder(const Anatomy& hand) {
  Closing closing{hand};
  const Anatomy& anatomy = closing.anatomy_;
  closing.is_power_ = true;
  for (std::size_t step = 0; step <= steps; ++step) {
    const double closure = static_cast<double>(step) / steps;
    JointAngles& angles = closing.angles_.emplace_back(curl_posture(
        {glm::mix(widest_thumb_curl, 1.0, closure), closure, closure, closure, closure}));
    const double curvature = (0.06 + 0.94 * std::pow(closure, 1.4)) / (17.0 * mm * anatomy.girth);
    for (const Digit finger : all_fingers) {
      // Each phalanx touches at its middle, and the palm as far behind the knuckle as the first
      // does.
      const auto half_turn = [&](Bone bone) {
        return std::atan(curvature * anatomy.lengths[std::max(bone, proximal_of(finger))] / 2.0);
      };
      for (std::size_t i = 0; i < 3; ++i) {
        angles[angle_index(finger, FingerAngle::mcp) + i] =
            (i == 0 ? 0.6 : 1.0) * half_turn(metacarpal_of(finger) + i) +
            half_turn(proximal_of(finger) + i);
      }
    }
    angles = clamp_to_ranges(angles);
  }
  return closing;
}

Closing Closing::round_sphere(const Anatomy& hand, int fingers) {
  Closing closing{hand};
  const Anatomy& anatomy = closing.anatomy_;
  closing.fingers_ = fingers;
  JointAngles closed = level_fingers(anatomy, fingers, 1.0);
  const double opposition = (62.0 + 6.0 * std::min(fingers - 1, 3)) * degree;
  set_angles(closed, thumb, {opposition, 2 * degree, -8 * degree, 8 * degree, 14 * degree});
  reach_with_thumb(anatomy, closed, span_of(anatomy, closed, fingers).end);
  const DigitAngles open{opposition + 8 * degree, -40 * degree, -5 * degree, 2 * degree,
                         6 * degree};
  for (std::size_t step = 0; step <= steps; ++step) {
    const double closure = static_cast<double>(step) / steps;
    JointAngles& angles = closing.angles_.emplace_back(level_fingers(anatomy, fingers, closure));
    for (std::size_t i = 0; i < angle_count_of[thumb]; ++i) {
      angles[i] = glm::mix(open[i], closed[i], closure);
    }
    closing.spans_.push_back(span_of(anatomy, angles, fingers));
  }
  return closing;
}

std::optional<std::size_t> Closing::step_for(double width) const {
  if (is_power_) {
    return width < 0.13 * anatomy_.girth ? std::optional<std::size_t>{0} : std::nullopt;
  }
  const double pads = fingertip_radius(anatomy_, thumb) + fingertip_radius(anatomy_, index_finger);
  for (std::size_t step = steps + 1; step-- > 0;) {
    if (glm::distance(spans_[step].start, spans_[step].end) - pads >= width) {
      return step;
    }
  }
  return std::nullopt;
}

Pose Closing::grip(double width) const {
  if (is_power_) {
    return for_side(
        side_,
        Pose{{3.0 * mm, -18.0 * mm * anatomy_.girth - 0.25 * width,
              -std::max(82.0 * mm * anatomy_.girth, 45.0 * mm * anatomy_.girth + width / 2.0)}});
  }
  const Segment& span = spans_[step_for(width).value_or(0)];
  const Vec3 middle = glm::mix(span.start, span.end, 0.51);
  return for_side(side_, Pose{middle, aim(span.end - span.start,
                                          Vec3{middle.x, 0.0, -0.065 * anatomy_.girth} - middle)});
}

}  // namespace prehend
