#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "rig/ccd.hpp"
#include "support/random.hpp"

namespace prehend {
namespace {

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
