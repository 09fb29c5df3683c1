#include "planner/hooking.hpp"

#include "generic/dice.hpp"
#include "hand/postures.hpp"
#include "planner/synthesis.hpp"

#include "cga/millimetres.hpp"

// The hand comes from the side with its thumb up, as to a trigger. The fingers that hook are bent
// so that their ends point along the approach, and the others are folded behind the handle.

namespace prehend {
namespace {

void flex(JointAngles& angles, Digit finger, const Vec3& flexion) {
  std::copy_n(&flexion.x, 3, &angles[angle_index(finger, FingerAngle::mcp)]);
  angles[angle_index(finger, FingerAngle::abduction)] = 0.0;
}

/// How one try differs from the next. Angles are in radians.
struct HookShape {
  std::size_t fingers;
  /// Of the index finger's knuckle, and of its middle phalanx from the palm's plane.
  double knuckle;
  double bend;
  double folding;
  /// Of the hand, about the upright and about the fingers' way through.
  double yaw;
  double pitch;
  /// Metres, by which the index finger's last joint passes the loop's plane.
  double depth;
  double closing;
  /// Metres, by which the thumb's place on the handle is outward from the finger's.
  double thumb_place;
};

class HookMaker {
 public:
  HookMaker(const Target& target, const HandleLoop& loop)
      : target_{target}, anatomy_{target.anatomy()}, loop_{loop}, clearance_{target} {}

  /// With the index finger through that place of the loop.
  [[nodiscard]] std::optional<Candidate> make(const HookShape& shape, const Vec3& place,
                                              Action action) const {
    HandMove move{target_.side, {}, {}, open_posture(shape), {}};
    const Skeleton skeleton = forward_kinematics(anatomy_, {{}, move.open});
    const Pose& middle = skeleton.bones[proximal_of(index_finger) + 1];
    const Vec3 through = middle.rotation * -unit_z;
    const Vec3 way = target_.side == Side::right ? unit_z : -unit_z;
    const Quat rotation = loop_.frame().rotation * glm::angleAxis(shape.pitch, unit_z) *
                          glm::angleAxis(shape.yaw, unit_y) * aim(way, unit_y) *
                          glm::conjugate(aim(through, for_side(target_.side, -unit_x)));
    const Vec3 passing = skeleton.bones[distal_of(index_finger)].position - shape.depth * through;
    move.wrist = {loop_.frame() * place - rotation * passing, rotation};
    move.approach = 0.09 * (rotation * through);
    move.closed = move.open;
    for (const Digit finger : std::span{all_fingers}.first(shape.fingers)) {
      const std::size_t first = angle_index(finger, FingerAngle::mcp);
      move.closed[first] += 0.3 * shape.closing;
      move.closed[first + 1] += shape.closing;
      move.closed[first + 2] += shape.closing;
    }
    move.closed = clamp_to_ranges(move.closed);
    const double short_by = place_thumb(move, place, shape);
    if (short_by > 14.0 * mm || !has_room(move)) {
      return std::nullopt;
    }
    const auto fingers = static_cast<int>(shape.fingers);
    const double doubt = (short_by + loop_.bounds().high.y - place.y) / (10.0 * mm) +
                         std::abs(shape.pitch) / (20.0 * degree) - fingers;
    return Candidate{action, Part::Kind::handle, fingers + 1, {move}, doubt, &loop_};
  }

 private:
  /// Each finger's middle phalanx is level with the index finger's, as far as it can be.
  [[nodiscard]] JointAngles open_posture(const HookShape& shape) const {
    JointAngles angles = curl_posture({0.15, 0.0, 0.0, 0.0, 0.0});
    const Skeleton straight = forward_kinematics(anatomy_, {{}, angles});
    const Vec3 ahead{0.0, std::cos(shape.bend), -std::sin(shape.bend)};
    const auto root = [&](Digit finger) {
      return glm::dot(straight.bones[proximal_of(finger)].position, ahead);
    };
    const auto length = [&](Digit finger) { return anatomy_.lengths[proximal_of(finger)]; };
    const double level =
        root(index_finger) + length(index_finger) * std::sin(shape.bend - shape.knuckle);
    for (const Digit finger : all_fingers) {
      const double middle =
          std::asin(std::clamp((level - root(finger)) / length(finger), 0.0, 1.0));
      flex(angles, finger,
           finger <= shape.fingers ? Vec3{shape.bend - middle, middle, 4.0 * degree}
                                   : Vec3{shape.folding, 95.0 * degree, 55.0 * degree});
    }
    return clamp_to_ranges(angles);
  }

  /// So that it closes on the top of the handle. Gives the metres by which it falls short.
  double place_thumb(HandMove& move, const Vec3& place, const HookShape& shape) const {
    const double radius = fingertip_radius(anatomy_, thumb);
    const Vec3 above =
        loop_.frame() * Vec3{place.x + shape.thumb_place, loop_.bounds().high.y + 0.05, 0.0};
    const auto top = target_.tree.first_hit({above, above - 0.1 * unit_y});
    if (!top) {
      return infinity;
    }
    const auto reach = [&](JointAngles& angles, double height) {
      return reach_with_thumb(
          anatomy_, angles,
          inverse(move.wrist) * (top->position + (radius + height) * top->normal));
    };
    reach(move.open, 14.0 * mm);
    std::copy_n(move.open.begin(), angle_count_of[thumb], move.closed.begin());
    return reach(move.closed, -12.0 * mm);
  }

  [[nodiscard]] bool has_room(const HandMove& move) const {
    constexpr std::array backs{0.0, 0.08, 0.16, 0.28, 0.45, 0.7, 1.0};
    return std::all_of(backs.begin(), backs.end(), [&](double back) {
      return clearance_.is_clear(move.side, {Pose{-back * move.approach} * move.wrist, move.open},
                                 {.target = -0.7 * mm});
    });
  }

  const Target& target_;
  const Anatomy& anatomy_;
  const HandleLoop& loop_;
  Clearance clearance_;
};

/// Where a try lies in the range of each number of its shape, and among the places, from 0 to 1.
using Draw = std::array<double, 10>;

/// Few shapes fit a small loop, so every other draw is near one that did.
Draw next_draw(std::span<const Draw> fitting, Dice& dice) {
  const bool is_fresh = fitting.empty() || dice.uniform() < 0.5;
  Draw draw =
      is_fresh
          ? Draw{}
          : fitting[static_cast<std::size_t>(dice.uniform() * static_cast<double>(fitting.size()))];
  for (double& share : draw) {
    share = is_fresh ? dice.uniform() : std::clamp(share + 0.2 * dice.normal(), 0.0, 0.999);
  }
  return draw;
}

HookShape shape_of(const Draw& draw, double most_fingers) {
  return {static_cast<std::size_t>(
              glm::mix(std::max(1.0, most_fingers - 2.0), std::floor(most_fingers) + 1.0, draw[0])),
          glm::mix(10.0, 45.0, draw[1]) * degree,
          glm::mix(60.0, 100.0, draw[2]) * degree,
          glm::mix(60.0, 82.0, draw[3]) * degree,
          glm::mix(-25.0, 25.0, draw[4]) * degree,
          glm::mix(-15.0, 50.0, draw[5]) * degree,
          glm::mix(-5.0, 20.0, draw[6]) * mm,
          glm::mix(25.0, 55.0, draw[7]) * degree,
          glm::mix(8.0, 25.0, draw[8]) * mm};
}

}  // namespace

std::vector<Candidate> hooked_grasps(const Target& target, const HandleLoop& loop,
                                     const Decision& decision) {
  constexpr std::size_t enough = 150;
  constexpr int most_tries = 12'000;
  const std::vector<Vec3> places =
      loop.places_with_room(fingertip_radius(target.anatomy(), index_finger));
  const double most_fingers =
      std::clamp(loop.bounds().size().y / (21.0 * mm * target.anatomy().girth), 1.0, 4.0);
  const HookMaker maker{target, loop};
  Dice dice;
  std::vector<Draw> fitting;
  std::vector<Candidate> found;
  for (int tried = 0; !places.empty() && tried < most_tries && found.size() < enough; ++tried) {
    const Draw draw = next_draw(fitting, dice);
    // The places rise, and the highest are the likeliest.
    const auto place = static_cast<std::size_t>((1.0 - square(draw.back())) *
                                                (static_cast<double>(places.size()) - 0.5));
    const std::optional<Candidate> candidate =
        maker.make(shape_of(draw, most_fingers), places[place], decision.action);
    if (candidate && !(decision.tilt != 0.0 && covers_mouth(target, {candidate->hands[0].wrist,
                                                                     candidate->hands[0].open}))) {
      found.push_back(*candidate);
      fitting.push_back(draw);
    }
  }
  std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.doubt < b.doubt; });
  return found;
}

}  // namespace prehend
