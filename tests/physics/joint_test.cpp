#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "io/scene_file.hpp"
#include "support/process.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

using Json = nlohmann::json;

Simulation simulate(const std::string& text) {
  return Simulation{parse_scene(text, "scene", {})};
}

/// Between the first two times that the joint passes `level` going up.
double period_of(Simulation& simulation, std::size_t object, double level) {
  std::vector<double> times;
  double before = simulation.joint_position(object)[0];
  for (int step = 0; step < 900 && times.size() < 2; ++step) {
    simulation.step();
    if (const double now = simulation.joint_position(object)[0];
        std::exchange(before, now) < level && now >= level) {
      times.push_back(step * Simulation::step_time);
    }
  }
  return times.at(1) - times.at(0);
}

TEST(Joints, APendulumAndASpringHaveTheirPeriods) {
  Simulation pendulum = simulate(
      "[[object]]\nsphere = 0.01\nmass = 1\njoint = {type = 'hinge', anchor = [-0.05, 0.5, 0], "
      "axis = [0, 0, -1]}");
  EXPECT_NEAR(period_of(pendulum, 0, 5.7), 2.0 * pi * std::sqrt(std::hypot(0.05, 0.5) / 9.81),
              0.02);
  Simulation spring = simulate(
      "[[object]]\nsphere = 0.05\nmass = 2\njoint = {type = 'slider', axis = [1, 0, 0], spring = "
      "50, rest = 0.1}");
  EXPECT_NEAR(period_of(spring, 0, 0.1), 2.0 * pi * std::sqrt(2.0 / 50.0), 0.02);
  EXPECT_NEAR(spring.object_pose(0).position.y, 0.0, 1e-4);
  Simulation wheel = simulate(
      "[[object]]\ncylinder = [0.2, 0.02]\nmass = 1\njoint = {type = 'hinge', spring = 0.5, rest = "
      "30}");
  EXPECT_NEAR(period_of(wheel, 0, 30.0), 2.0 * pi * std::sqrt(square(0.2) / 2.0 / 0.5), 0.02);
}

TEST(Joints, FrictionHoldsUpToItsForceAndLimitsStopWhatSlips) {
  for (const auto& [friction, expected] : {std::pair{"10.2", 0.0}, {"9.4", -0.1}}) {
    Simulation slider = simulate(std::string{"[[object]]\nsphere = 0.05\nmass = 1\njoint = {type = "
                                             "'slider', limits = [-0.1, 0], friction = "} +
                                 friction + "}");
    run(slider, 2.0);
    EXPECT_NEAR(slider.joint_position(0)[0], expected, 0.5 * millimetre);
  }
  Simulation stick = simulate(
      "gravity = [2, -9, 1]\n[[object]]\nbox = [0.02, 0.2, 0.02]\njoint = {type = 'ball', anchor = "
      "[0, -0.1, 0], limits = [0, 25], damping = 0.001}");
  run(stick, 3.0);
  EXPECT_NEAR((stick.object_pose(0).rotation * unit_y).y, std::cos(25.0 * degree), 0.002);
  EXPECT_LT(glm::distance(stick.object_pose(0) * (-0.1 * unit_y), -0.1 * unit_y), 0.1 * millimetre);
}

TEST(Joints, AChildGoesWithItsParent) {
  Simulation chain = simulate(
      "[[object]]\nname = 'cart'\nbox = [0.1, 0.1, 0.1]\njoint = {type = 'slider', axis = [1, 0, "
      "0], spring = 40, damping = 12, rest = 0.3}\n"
      "[[object]]\nsphere = 0.02\nposition = [0, -0.2, 0]\njoint = {type = 'hinge', parent = "
      "'cart', anchor = [0, 0.2, 0], axis = [0, 0, 1], damping = 0.005}");
  run(chain, 5.0);
  EXPECT_LT(glm::distance(chain.object_pose(1).position, Vec3{0.3, -0.2, 0.0}), 2.0 * millimetre);
}

/// The least and the most that a joint of a built-in scene reaches in the replay of a plan.
std::pair<double, double> worked(const std::string& scene, const std::string& object,
                                 const std::string& task) {
  Scratch scratch;
  const Outcome plan = run_prehend({"plan", "--demo", scene, "--object", object, "--task", task,
                                    "--record", scratch / "motion"});
  EXPECT_EQ(plan.status, 0) << plan.err;
  run_prehend({"replay", scratch / "motion", "--demo", scene, "--trace", scratch / "trace"});
  std::pair range{0.0, 0.0};
  for (const Json& frame : frames_of(scratch / "trace")) {
    const Json& joint = frame["joints"][object];
    const double position = joint.is_array() ? position_in(joint).x : joint.get<double>();
    range = {std::min(range.first, position), std::max(range.second, position)};
  }
  return range;
}

TEST(Joints, TheHandOpensADoorPullsADrawerTurnsAKnobAndPressesAButton) {
  EXPECT_GT(worked("workbench", "door", "pull").second, 45.0);
  EXPECT_GT(worked("workbench", "drawer", "pull").second, 0.15);
  const auto [least, most] = worked("workbench", "knob", "turn");
  EXPECT_GT(most - least, 45.0);
  EXPECT_NEAR(worked("workbench", "button", "touch").second, 0.01, 0.001);
  EXPECT_GT(worked("workbench", "lever", "pull").second, 40.0);
  EXPECT_LT(worked("workbench", "lever", "push").first, -28.0);
  EXPECT_LT(worked("workbench", "joystick", "push").first, -15.0);
  EXPECT_GT(worked("workbench", "joystick", "pull").second, 15.0);
}

TEST(Joints, TheAvatarOpensTheGallerysDoorByItsHandle) {
  const auto [least, most] = worked("gallery", "door", "pull");
  EXPECT_GT(most - least, 40.0);
}

}  // namespace
}  // namespace prehend
