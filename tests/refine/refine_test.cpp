#include "prehend/refine.hpp"

#include <gmock/gmock.h>

#include "input/resampler.hpp"
#include "prehend/error.hpp"
#include "prehend/planner.hpp"
#include "prehend/recording.hpp"
#include "refine/hand_change.hpp"
#include "support/files.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"
#include "support/tracked_hand.hpp"
#include "tracking/tracked_joints.hpp"

namespace prehend {
namespace {

using Frames = std::vector<InputFrame>;
using Paths = std::vector<ObjectPath>;

/// What a plain replay of the saved frames does with the simulated objects, at every step.
Paths replayed(const Scene& scene, const Frames& frames) {
  const Scratch scratch;
  save_recording(scratch / "take", frames);
  Playback playback{scratch / "take"};
  Simulation simulation{scene};
  Paths paths;
  for (const SceneObject& object : scene.objects) {
    if (object.motion == Motion::simulated) {
      paths.push_back({object.name, {}});
    }
  }
  while (const std::optional<InputFrame> frame = playback.next()) {
    simulation.set_input(*frame);
    if (!paths.front().poses.empty()) {
      simulation.step();
    }
    for (ObjectPath& path : paths) {
      path.poses.push_back(
          {frame->time, simulation.object_pose(simulation.find_object(path.object))});
    }
  }
  return paths;
}

/// The worst among the objects, as a share of 2 cm and 15°.
double final_miss(const Paths& got, const Paths& wanted) {
  double worst = 0.0;
  for (std::size_t i = 0; i < got.size(); ++i) {
    const Pose& a = got[i].poses.back().pose;
    const Pose& b = wanted[i].poses.back().pose;
    const double angle = 2.0 * std::acos(std::min(std::abs(glm::dot(a.rotation, b.rotation)), 1.0));
    worst =
        std::max({worst, glm::distance(a.position, b.position) / 0.02, angle / (15.0 * degree)});
  }
  return worst;
}

/// At 30 Hz, on a clock that began long before.
Frames frames_of_plan(const std::vector<Plan::Step>& motion) {
  Frames frames;
  for (std::size_t step = 0; step < motion.size(); step += 3) {
    frames.push_back(
        {1000.0 + static_cast<double>(step) / 90.0, {motion[step].left, motion[step].right}});
  }
  return frames;
}

/// As a tracker that is out by so much would have it.
Frames shifted(Frames frames, const PerSide<Vec3>& errors) {
  for (InputFrame& frame : frames) {
    for (const Side side : both_sides) {
      if (frame.hands[side]) {
        frame.hands[side] = moved({errors[side]}, *frame.hands[side]);
      }
    }
  }
  return frames;
}

class Refining : public testing::Test {
 protected:
  void stand(const Shape& shape, const Vec3& position, double mass) {
    scene.objects = {table(), thing(shape, position, mass)};
    scene.objects.back().name = "it";
  }

  /// A left hand closes round a can, and raises it.
  template <typename MakeHand>
  Frames can_lift(double closed, const MakeHand& make_hand) {
    stand(Cylinder{0.033, 0.12}, beside_palm(Side::left, 0.033) + 0.06 * unit_y, 0.35);
    Frames frames;
    for (int frame = 0; frame <= 75; ++frame) {
      const double time = frame / 30.0;
      const Pose wrist =
          upright_wrist(Side::left, unit_y * (0.06 + 0.2 * glm::smoothstep(1.2, 2.0, time)));
      frames.push_back(
          {time, {make_hand(wrist, glm::mix(0.1, closed, glm::smoothstep(0.3, 1.0, time))), {}}});
    }
    return frames;
  }

  Refinement mend(const Frames& spoilt, const Paths& truth, const RefineOptions& options = {}) {
    EXPECT_GT(final_miss(replayed(scene, spoilt), truth), 1.5) << "there is nothing to mend";
    Refinement refinement = refine_recording(scene, spoilt, truth, options);
    EXPECT_LT(final_miss(replayed(scene, refinement.frames), truth), 1.0);
    EXPECT_EQ(refinement.frames.size(), spoilt.size());
    return refinement;
  }

  Scene scene;
};

TEST_F(Refining, LeavesARecordingThatWorksExactlyAsItWas) {
  const Frames frames = can_lift(0.8, curled);
  const Refinement refinement = refine_recording(scene, frames, replayed(scene, frames));
  EXPECT_EQ(refinement.largest_fingertip_change, 0.0);
  EXPECT_LT(refinement.object_error, 1e-9);
  ASSERT_EQ(refinement.frames.size(), frames.size());
  for (std::size_t i = 0; i < frames.size(); ++i) {
    EXPECT_EQ(recording_line(refinement.frames[i]), recording_line(frames[i]));
  }
}

TEST_F(Refining, ClosesAGloveThatFellShortAndKeepsItsForm) {
  const Frames real = can_lift(0.8, curled);
  const Paths truth = replayed(scene, real);
  const Refinement refinement = mend(can_lift(0.16, curled), truth);
  EXPECT_TRUE(std::holds_alternative<CurlInput>(refinement.frames.back().hands.left->form));
}

TEST_F(Refining, BringsAWristBackSmoothlyAndKeepsTheBonesLengths) {
  const auto as_joints = [](const Pose& wrist, double curl) {
    return HandInput{tracked(Side::left, wrist, curl)};
  };
  const Frames real = can_lift(0.6, as_joints);
  Frames drifting = real;
  for (InputFrame& frame : drifting) {
    frame = moved({0.04 * glm::smoothstep(1.2, 2.0, frame.time) * unit_z}, frame);
  }
  const Refinement refinement = mend(drifting, replayed(scene, real));
  // The least that will do is the 4 cm of drift, less the tolerance.
  EXPECT_GT(refinement.largest_fingertip_change, 0.019);
  EXPECT_LT(refinement.largest_fingertip_change, 0.03);
  const auto joint = [](const Frames& frames, std::size_t frame, std::size_t number) {
    return std::get<JointInput>(frames[frame].hands.left->form).joints[number]->position;
  };
  const auto change = [&](std::size_t frame) {
    return joint(refinement.frames, frame, 10) - joint(drifting, frame, 10);
  };
  for (std::size_t i = 1; i + 1 < real.size(); ++i) {
    EXPECT_LT(glm::length(change(i + 1) - 2.0 * change(i) + change(i - 1)), millimetre) << i;
    EXPECT_NEAR(glm::distance(joint(refinement.frames, i, 8), joint(refinement.frames, i, 9)),
                glm::distance(joint(real, i, 8), joint(real, i, 9)), 1e-12);
  }
}

TEST_F(Refining, MendsTwoHandsThatHoverAlikeOnAnyNumberOfThreads) {
  stand(Box{{0.26, 0.2, 0.26}}, 0.1 * unit_y, 1.0);
  const Frames real = frames_of_plan(plan_task(scene, 1, "move").motion);
  const auto wrist = [&](Side side) {
    return std::get<AngleInput>(real.back().hands[side].value().form).wrist.position;
  };
  const Vec3 apart = 0.038 * glm::normalize(wrist(Side::right) - wrist(Side::left));
  const Frames hovering = shifted(real, {-apart, apart});
  const Paths truth = replayed(scene, real);
  RefineOptions options;
  options.settings.threads = 1;
  const Refinement alone = mend(hovering, truth, options);
  options.settings.threads = 3;
  const Refinement shared = refine_recording(scene, hovering, truth, options);
  for (std::size_t i = 0; i < real.size(); ++i) {
    ASSERT_EQ(recording_line(alone.frames[i]), recording_line(shared.frames[i]));
  }
}

TEST_F(Refining, NeedsOnlyTheTwoEndsOfAPath) {
  stand(Box{Vec3{0.04}}, 0.02 * unit_y, 0.05);
  const Frames real = frames_of_plan(plan_task(scene, 1, "move").motion);
  Paths ends = replayed(scene, real);
  ends[0].poses = {ends[0].poses.front(), ends[0].poses.back()};
  mend(shifted(real, {{}, 0.042 * unit_y}), ends);
}

TEST_F(Refining, MendsALongTakeOfNineThingsOneAfterAnother) {
  scene = demo_scene("dexterity");
  scene.trials = {scene.trials[1]};
  scene.objects.resize(scene.trials[0].objects.back() + 1);
  Frames real;
  for (const Plan::Step& step : plan_trial(scene, 0).motion) {
    real.push_back({static_cast<double>(real.size()) / 90.0, {step.left, step.right}});
  }
  const Frames spoilt = shifted(real, {{}, {0.003, 0.004, -0.002}});
  mend(spoilt, replayed(scene, real));
}

TEST_F(Refining, SaysWhereAMotionThatNoHandMakesIsLost) {
  const Frames frames = can_lift(0.8, curled);
  Paths flying = replayed(scene, frames);
  for (TimedPose& sample : flying[0].poses) {
    sample.pose.position.x += std::max(sample.time - 2.0, 0.0);
  }
  RefineOptions options;
  options.budget = 0.0;
  // It is 5 cm from its path at 2.05 s.
  EXPECT_THAT([&] { static_cast<void>(refine_recording(scene, frames, flying, options)); },
              testing::ThrowsMessage<Unavailable>(
                  testing::ContainsRegex("t = 2\\.0[56] s, where 'it' .* budget")));
}

TEST_F(Refining, NamesWhatIsWrongWithItsInput) {
  const Frames frames = can_lift(0.8, curled);
  const auto refusal = [&](const Frames& given, const Paths& paths) {
    return refusal_of([&] { static_cast<void>(refine_recording(scene, given, paths)); });
  };
  const Paths still{{"it", {{0.0, scene.objects[1].pose}}}};
  EXPECT_THAT(refusal({}, still), testing::HasSubstr("at least one frame"));
  EXPECT_THAT(refusal({frames[1], frames[0]}, still), testing::HasSubstr("frame 1"));
  EXPECT_THAT(refusal(frames, {{"its", {{}}}}), testing::HasSubstr("did you mean 'it'"));
  EXPECT_THAT(refusal(frames, {{"it", {{500.0, {}}}}}), testing::HasSubstr("same clock"));
  EXPECT_THAT(refusal(frames, {{"it", {{1.0, {}}, {0.5, {}}}}}),
              testing::HasSubstr("path of 'it'"));
  EXPECT_THAT(refusal(frames, {}), testing::HasSubstr("nothing to follow"));
}

TEST(HandChange, BendsTrackedJointsAsForwardKinematicsWould) {
  Random random{3};
  for (int i = 0; i < 50; ++i) {
    const Side side = both_sides[i % 2];
    const double curl = random.between(0.2, 0.6);
    const CapturedHand fitted{{random.pose(), curl_posture({curl, curl, curl, curl, curl})},
                              make_anatomy(side, {})};
    HandChange change{random.pose(0.02)};
    HandPose expected{change.motion * fitted.pose.wrist, fitted.pose.angles};
    for (std::size_t angle = 0; angle < angle_count; ++angle) {
      expected.angles[angle] += change.bends[angle] = random.between(-0.2, 0.2);
    }
    const auto joints = openxr_joints(fitted.anatomy, forward_kinematics(fitted.anatomy, expected));
    const HandInput got = changed({tracked(side, fitted.pose.wrist, curl)}, fitted, change);
    for (std::size_t joint = wrist_joint; joint < hand_joint_count; ++joint) {
      ASSERT_LT(glm::distance(std::get<JointInput>(got.form).joints[joint]->position,
                              joints[joint].position),
                1e-9)
          << joint;
    }
  }
}

TEST(Waypoints, KeepASteadyMotionAndItsEndAndLoseAGlitch) {
  const auto pose_at = [](double time) {
    return Pose{0.3 * time * unit_x, glm::angleAxis(time, unit_y)};
  };
  ObjectPath path;
  for (int frame = 0; frame <= 30; ++frame) {
    path.poses.push_back({frame / 30.0, pose_at(frame / 30.0)});
  }
  path.poses[15].pose.rotation = glm::angleAxis(1.5, unit_x) * path.poses[15].pose.rotation;
  const auto waypoints = waypoints_of(path, Vec3{0.0}, 0.0, 100);
  for (std::size_t step = 0; step <= 90; ++step) {
    const auto off =
        pose_error(waypoints[step].value().pose, pose_at(static_cast<double>(step) / 90.0));
    EXPECT_LT(off.distance, 1e-9);
    EXPECT_LT(off.angle, 2.0 * degree) << step;
    EXPECT_EQ(waypoints[step]->is_strict, step == 90);
  }
  EXPECT_FALSE(waypoints[91]);
}

}  // namespace
}  // namespace prehend
