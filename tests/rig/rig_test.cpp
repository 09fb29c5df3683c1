#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "rig/ccd.hpp"
#include "rig/skinning.hpp"
#include "support/random.hpp"

namespace prehend {
namespace {

TEST(Skinning, AWeightIsThatShareOfTheJointsAngle) {
  const Vec3 joint{0.3, -0.2, 0.1};
  const auto turn_about_joint = [&](double angle) {
    return Pose{joint} * Pose{Vec3{0.0}, glm::angleAxis(angle, unit_x)} * Pose{-joint};
  };
  const std::array bones{Motor{}, to_motor(turn_about_joint(170.0 * degree))};
  const Vec3 point = joint + Vec3{0.5, 0.01, 0.0};
  const Motor blended = blend_logarithms(bones, {{0, 1}, {0.75F, 0.25F}});
  EXPECT_LT(glm::distance(to_pose(blended) * point, turn_about_joint(42.5 * degree) * point), 1e-9);
}

TEST(Skinning, TheSkinDoesNotFlipAsTheWholeTurnsFullCircle) {
  Random random{1};
  const std::array bones{to_motor(random.pose(0.1)), to_motor(random.pose(0.1)),
                         to_motor(random.pose(0.1))};
  const VertexWeights weights{{0, 1, 2}, {0.5F, 0.3F, 0.2F}};
  const Vec3 at_rest = to_pose(blend_logarithms(bones, weights)) * unit_x;
  for (int degrees = 0; degrees <= 360; degrees += 5) {
    const Pose whole{random.vector(), glm::angleAxis(degrees * degree, unit_z)};
    const std::array turned{to_motor(whole) * bones[0], to_motor(whole) * bones[1],
                            to_motor(whole) * bones[2]};
    EXPECT_LT(glm::distance(to_pose(blend_logarithms(turned, weights)) * unit_x, whole * at_rest),
              1e-9);
  }
}

RC_GTEST_PROP(Ccd, TwoLinksReachWithTheAngleOfTheCosineRule, (std::uint64_t seed)) {
  Random random{seed};
  const double distance = random.between(0.3, 0.65);
  const Vec3 goal = glm::angleAxis(random.between(-1.0, 1.0), unit_z) * (unit_x * distance);
  std::array chain{Hinge{Vec3{0.0}, unit_z}, Hinge{unit_x * 0.4, unit_z, pi / 2.0, 0.0, pi}};
  const Vec3 reached = solve_ccd(chain, {0.4, 0.3, 0.0}, goal, {1e-6, 500});
  RC_ASSERT(glm::distance(reached, goal) <= 1e-6);
  RC_ASSERT(std::abs(std::cos(chain[1].angle) - (square(distance) - 0.25) / 0.24) < 1e-4);
}

TEST(Ccd, StopsAtAJointsLimit) {
  std::array chain{Hinge{Vec3{0.0}, unit_z, 0.0, -0.1, 0.5}};
  const Vec3 reached = solve_ccd(chain, unit_x, unit_y);
  EXPECT_EQ(chain[0].angle, 0.5);
  EXPECT_NEAR(reached.y, std::sin(0.5), 1e-12);
}

}  // namespace
}  // namespace prehend
