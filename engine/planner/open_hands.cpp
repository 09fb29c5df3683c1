#include "hand/postures.hpp"
#include "planner/synthesis.hpp"

// What is done without closing round the target.

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

/// Brings the hand along `direction` from 6 cm back until it is about to touch the target. False if
/// anything else is in the way, or it would pass.
bool bring_up(const Clearance& clearance, HandMove& move, const Vec3& direction) {
  move.wrist.position -= direction * 0.06;
  move.approach = Vec3{0.0};
  const auto is_clear = [&](double ahead, const Clearance::Gaps& gaps) {
    return clearance.is_clear(
        move.side, {{move.wrist.position + direction * ahead, move.wrist.rotation}, move.open},
        gaps);
  };
  if (!is_clear(0.0, {.target = 0.015})) {
    return false;
  }
  for (double ahead = 0.0; ahead < 0.1 && is_clear(ahead, {.target = -infinity});
       ahead += 1.5 * mm) {
    if (!is_clear(ahead + 1.5 * mm, {0.5 * mm, -infinity, -infinity})) {
      move.approach = direction * ahead;
      move.wrist.position += move.approach;
      return true;
    }
  }
  return false;
}

std::optional<HandMove> palm_on(const Target& target, const Clearance& clearance, Side side,
                                const Vec3& inward, double pitch) {
  const Vec3& centre = target.body.centre();
  double reach = 0.0;
  for (const SurfaceSample& sample : target.samples) {
    if (const Vec3 offset = sample.position - centre; glm::length(reject(offset, inward)) < 0.04) {
      reach = std::max(reach, -glm::dot(offset, inward));
    }
  }
  const Vec3 level = glm::cross(inward, unit_y) * (side == Side::right ? 1.0 : -1.0);
  const Quat rotation = aim(std::cos(pitch) * level - std::sin(pitch) * unit_y, -inward);
  const double girth = target.state.anatomy(side).girth;
  const double mass = target.body.definition().mass.value_or(1.0);
  for (double raised = 0.0; raised < 0.09; raised += 6.0 * mm) {
    HandMove move{
        side,
        {centre - reach * inward + raised * unit_y - rotation * (Vec3{0.0, -0.02, -0.085} * girth),
         rotation},
        {},
        curl_posture({0.0, 0.05, 0.05, 0.05, 0.05}),
        curl_posture({0.0, 0.3, 0.3, 0.3, 0.3}),
        inward * std::min(4.0 * mm + 1.5 * mm * mass, 12.0 * mm)};
    if (bring_up(clearance, move, inward)) {
      return move;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Candidate> two_handed_grasps(const Target& target) {
  const Clearance clearance{target};
  std::vector<Candidate> found;
  for (int turn = -6; turn < 6; ++turn) {
    const Vec3 axis = glm::angleAxis(turn * pi / 12.0, unit_y) * unit_x;
    for (const double pitch : {0.0, 45.0 * degree, 80.0 * degree}) {
      const std::optional<HandMove> right = palm_on(target, clearance, Side::right, -axis, pitch);
      const std::optional<HandMove> left =
          right ? palm_on(target, clearance, Side::left, axis, pitch) : std::nullopt;
      if (left) {
        const Vec3 between = right->wrist.position - left->wrist.position;
        found.push_back({Action::power,
                         Part::Kind::side,
                         5,
                         {*right, *left},
                         (glm::length(between) + 3.0 * std::abs(between.y)) / 0.02 + pitch +
                             0.05 * std::abs(turn)});
      }
    }
  }
  std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.doubt < b.doubt; });
  return found;
}

std::vector<Candidate> pokes(const Target& target, const Vec3& point, const Vec3& direction,
                             int fingers) {
  const Clearance clearance{target};
  const Anatomy& anatomy = target.anatomy();
  JointAngles shape = Closing::round_sphere(anatomy, fingers + 1).angles(2);
  const JointAngles folded = curl_posture({0.0, 0.8, 0.8, 0.8, 0.8});
  for (const Digit digit : all_digits) {
    if (digit == thumb || (fingers == 1 && digit != index_finger)) {
      std::copy_n(&folded[first_angle_of[digit]], angle_count_of[digit],
                  &shape[first_angle_of[digit]]);
    }
  }
  const Skeleton skeleton = forward_kinematics(anatomy, {{}, shape});
  const Digit lead = fingers == 1 ? index_finger : middle_finger;
  const Pose tip{fingertip(anatomy, skeleton, lead), skeleton.bones[distal_of(lead)].rotation};
  // The back of the hand is up, or toward the user for a push straight down.
  const Quat straight = aim(direction, unit_y - 0.2 * unit_z);
  std::vector<Candidate> found;
  for (const double pitch : {25.0, 45.0, 0.0, 62.0}) {
    HandMove move{
        target.side,
        Pose{point, straight * glm::angleAxis(-(direction.y < -0.7 ? -0.5 : 1.0) * pitch * degree,
                                              unit_x)} *
            inverse(tip),
        {},
        shape,
        shape};
    if (bring_up(clearance, move, direction)) {
      found.push_back(
          {fingers == 1 ? Action::touch : Action::push, Part::Kind::side, fingers, {move}});
    }
  }
  return found;
}

}  // namespace prehend
