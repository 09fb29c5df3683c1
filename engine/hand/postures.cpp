#include "hand/postures.hpp"

namespace prehend {
namespace {

/// Angles in degrees at one value of a curl.
template <std::size_t count>
struct Key {
  double curl;
  std::array<double, count> degrees;
};

template <std::size_t count, std::size_t key_count>
std::array<double, count> sample(const std::array<Key<count>, key_count>& keys, double curl) {
  std::size_t next = 1;
  while (next + 1 < key_count && keys[next].curl < curl) {
    ++next;
  }
  const Key<count>& from = keys[next - 1];
  const Key<count>& to = keys[next];
  const double fraction = std::clamp((curl - from.curl) / (to.curl - from.curl), 0.0, 1.0);
  std::array<double, count> angles{};
  for (std::size_t i = 0; i < count; ++i) {
    angles[i] = glm::mix(from.degrees[i], to.degrees[i], fraction) * degree;
  }
  return angles;
}

constexpr std::array<Key<5>, 5> thumb_keys{{{0.0, {16, -12, -6, 8, 6}},
                                            {0.08, {26, -40, 0, 2, 2}},
                                            {widest_thumb_curl, {88, -38, 8, 6, 0}},
                                            {0.6, {92, -26, 12, 28, 22}},
                                            {1.0, {74, -12, 6, 46, 54}}}};

/// MCP, PIP and DIP, which is two thirds of PIP (Peña Pitarch 2007, eq. 6.1).
constexpr std::array<Key<3>, 3> finger_keys{
    {{0.0, {0, 3, 2}}, {0.5, {42, 49.5, 33}}, {1.0, {90, 105, 70}}}};

void set_finger(JointAngles& angles, Digit finger, double curl) {
  const std::array<double, 3> flexion = sample(finger_keys, curl);
  std::copy(flexion.begin(), flexion.end(), &angles[angle_index(finger, FingerAngle::mcp)]);
  const double spread = std::array{0.0, 6.0, 0.0, -5.0, -12.0}[finger] * degree;
  angles[angle_index(finger, FingerAngle::abduction)] = spread * (1.0 - curl);
  if (arches(finger)) {
    angles[angle_index(finger, FingerAngle::arch_flexion)] =
        (finger == ring_finger ? 4.0 : 8.0) * degree * curl;
  }
}

}  // namespace
double reach_with_thumb(const Anatomy& anatomy, JointAngles& angles, const Vec3& goal) {
  Skeleton skeleton = forward_kinematics(anatomy, {{}, angles});
  const std::span<Hinge> chain{skeleton.hinges.data(), angle_count_of[thumb]};
  const Vec3 reached = solve_ccd(chain, fingertip(anatomy, skeleton, thumb), goal,
                                 {.most_sweeps = 60, .largest_turn = 1.0 * degree});
  for (std::size_t i = 0; i < chain.size(); ++i) {
    angles[i] = chain[i].angle;
  }
  return glm::distance(reached, goal);
}

JointAngles curl_posture(const Curls& curls) {
  JointAngles angles{};
  const std::array<double, 5> thumb_angles = sample(thumb_keys, curls[thumb]);
  std::copy(thumb_angles.begin(), thumb_angles.end(), angles.begin());
  for (const Digit finger : all_fingers) {
    set_finger(angles, finger, std::clamp(curls[finger], 0.0, 1.0));
  }
  return angles;
}

JointAngles pinch_posture(const Anatomy& anatomy, double closure) {
  const auto posture = [](const std::array<double, 3>& index_flexion,
                          const std::array<double, 5>& thumb_angles) {
    JointAngles angles = curl_posture({0.0, 0.0, 0.22, 0.2, 0.16});
    for (std::size_t i = 0; i < 3; ++i) {
      angles[angle_index(index_finger, FingerAngle::mcp) + i] = index_flexion[i] * degree;
    }
    angles[angle_index(index_finger, FingerAngle::abduction)] = 0.0;
    for (std::size_t i = 0; i < 5; ++i) {
      angles[i] = thumb_angles[i] * degree;
    }
    return angles;
  };
  const JointAngles open = posture({32, 22, 10}, {72, -22, -5, 2, 4});
  JointAngles closed = posture({58, 36, 16}, {66, 2, -8, 8, 14});
  // Tips that aim at one point press on each other, and on anything between them.
  reach_with_thumb(anatomy, closed,
                   fingertip(anatomy, forward_kinematics(anatomy, {{}, closed}), index_finger));
  return interpolate(HandPose{{}, open}, HandPose{{}, closed}, closure).angles;
}

JointAngles touch_posture(const Anatomy& anatomy, const JointAngles& near, Digit finger) {
  JointAngles easiest = near;
  const std::array<double, 3> flexion{60.0 * degree, 48.0 * degree, 32.0 * degree};
  std::copy(flexion.begin(), flexion.end(), &easiest[angle_index(finger, FingerAngle::mcp)]);
  easiest[angle_index(finger, FingerAngle::abduction)] = 0.0;
  if (arches(finger)) {
    const std::size_t arch = angle_index(finger, FingerAngle::arch_flexion);
    easiest[arch] = angle_ranges()[arch].upper;
  }
  const std::array<double, 5> opposed{(56.0 + 10.0 * static_cast<double>(finger)) * degree,
                                      2.0 * degree, -8.0 * degree, 8.0 * degree, 14.0 * degree};
  JointAngles angles{};
  for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    angles = interpolate(HandPose{{}, near}, HandPose{{}, easiest}, share).angles;
    std::copy(opposed.begin(), opposed.end(), angles.begin());
    const Vec3 tip = fingertip(anatomy, forward_kinematics(anatomy, {{}, angles}), finger);
    if (reach_with_thumb(anatomy, angles, tip) < 2.0 * millimetre) {
      break;
    }
  }
  return angles;
}

}  // namespace prehend
