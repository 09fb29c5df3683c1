#include <gtest/gtest.h>

#include "input/mouse_hands.hpp"
#include "prehend/error.hpp"
#include "prehend/planner.hpp"
#include "support/actor.hpp"
#include "support/random.hpp"
#include "support/thin_things.hpp"

namespace prehend {
namespace {

constexpr ObjectId thin = 1;

Scene on_table(const SceneObject& object) {
  return {.objects = {table(), object}};
}

bool is_aloft(const Simulation& simulation) {
  return simulation.object_bounds(thin).low.y > 0.1;
}

/// How many of so many tries, at random headings, lift each of the things.
std::map<std::string, int> lifts_of(int tries,
                                    const std::function<bool(const Scene&, Side, Random&)>& lifts) {
  std::map<std::string, int> counts;
  Random random{static_cast<std::uint64_t>(GTEST_FLAG_GET(random_seed))};
  for (int i = 0; i < tries; ++i) {
    for (const SceneObject& object : thin_things(random.between(-pi, pi))) {
      counts[object.name] +=
          lifts(on_table(object), i % 2 == 0 ? Side::right : Side::left, random) ? 1 : 0;
    }
  }
  for (const auto& [name, count] : counts) {
    testing::Test::RecordProperty(name, count);
  }
  return counts;
}

bool lifts_by_mouse(const Scene& scene, Side side, Random& /*random*/) {
  Simulation simulation{scene};
  MouseHands hands{simulation};
  if (side == Side::left) {
    hands.swap_hands();
  }
  MouseCommand command{Segment{{0.0, 0.6, 0.5}, {0.0, -0.6, -0.5}}};
  const auto wait = [&](double seconds) {
    run(simulation, seconds,
        [&](double) { simulation.set_input(hands.step(simulation, command)); });
  };
  wait(0.6);
  command.grip = Grip::grasp;
  wait(2.0);
  hands.raise(0.14);
  wait(1.5);
  return is_aloft(simulation);
}

/// A person of some size pinches across its narrow way, and is tracked as joints that are out by up
/// to 4 mm, with 0.5 mm of jitter.
bool lifts_when_tracked(const Scene& scene, Side side, Random& random) {
  Simulation simulation{scene};
  const Anatomy anatomy = make_anatomy(side, hand_size(random.between(0.17, 0.2), std::nullopt));
  const auto tips = [&](double closure) {
    const Skeleton skeleton = forward_kinematics(anatomy, {{}, pinch_posture(anatomy, closure)});
    return Segment{fingertip(anatomy, skeleton, thumb), fingertip(anatomy, skeleton, index_finger)};
  };
  const Pose frame{Vec3{0.0}, scene.objects[thin].pose.rotation};
  const double width = bounds_of(simulation.object_bounds(thin, frame)).size().z;
  const auto closure_for = [&](double span) {
    return std::clamp(1.0 - (span + 0.016) / glm::distance(tips(0.0).start, tips(0.0).end), 0.0,
                      1.0);
  };
  const auto [from, to] = tips(closure_for(width));
  const Quat rotation = frame.rotation * from_rotation_vector(random.vector(4.0 * degree)) *
                        glm::conjugate(aim(to - from, unit_y + 0.3 * unit_z));
  const Vec3 place =
      unit_y * 0.007 + random.vector(4.0 * millimetre) - rotation * (from + to) / 2.0;
  const auto move = [&](double seconds, double start, double end, double open, double closed) {
    run(simulation, seconds, [&](double done) {
      const HandPose pose{{place + unit_y * glm::mix(start, end, eased(done)), rotation},
                          pinch_posture(anatomy, glm::mix(open, closed, eased(done)))};
      const auto joints = openxr_joints(anatomy, forward_kinematics(anatomy, pose));
      JointInput input;
      for (std::size_t i = 0; i < hand_joint_count; ++i) {
        input.joints[i] = TrackedJoint{joints[i].position + random.noise(0.5 * millimetre)};
      }
      simulation.set_hand(side, {input});
    });
  };
  const double open = closure_for(width + 0.025);
  const double closed = closure_for(width - 0.008);
  move(0.8, 0.1, 0.0, open, open);
  move(0.5, 0.0, 0.0, open, closed);
  move(0.2, 0.0, 0.0, closed, closed);
  move(0.8, 0.0, 0.2, closed, closed);
  move(1.0, 0.2, 0.2, closed, closed);
  return is_aloft(simulation);
}

bool lifts_as_planned(const Scene& scene, Side side, Random& /*random*/) {
  Simulation simulation{scene};
  try {
    for (const Plan::Step& step : plan_task(scene, thin, "move", {.hand = side}).motion) {
      simulation.set_input({0.0, {step.left, step.right}});
      simulation.step();
    }
  } catch (const Unavailable&) {
    return false;
  }
  return is_aloft(simulation) && !simulation.hand(opposite(side));
}

TEST(ThinThings, ComeOffATableByMouse) {
  for (const auto& [name, count] : lifts_of(20, lifts_by_mouse)) {
    EXPECT_GE(count, 18) << name;
  }
}

TEST(ThinThings, ComeOffATableInATrackedHand) {
  for (const auto& [name, count] : lifts_of(40, lifts_when_tracked)) {
    EXPECT_GE(count, 34) << name;
  }
}

TEST(ThinThings, ComeOffATableAsPlanned) {
  for (const auto& [name, count] : lifts_of(4, lifts_as_planned)) {
    EXPECT_EQ(count, 4) << name;
  }
}

TEST(ThinThings, AreHeldByFrictionAlone) {
  Random random{1};
  for (SceneObject object : thin_things(0.0)) {
    object.friction = 0.0;
    EXPECT_FALSE(lifts_by_mouse(on_table(object), Side::right, random)) << object.name;
  }
}

}  // namespace
}  // namespace prehend
