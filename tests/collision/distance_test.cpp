#include "collision/distance.hpp"

#include <gtest/gtest.h>

#include "support/random.hpp"

namespace prehend {
namespace {

Convex random_capsule(Random& random) {
  const Vec3 start = random.direction() * random.between(0.08, 0.12);
  return Convex::capsule({start, 0.005}, {start + random.vector(0.02), 0.005});
}

TEST(Distance, OfACapsuleFromACylinderIsTheLeastOverItsAxis) {
  const Convex cylinder = Convex::cylinder(0.03, 0.06);
  const double rounding = cylinder.largest_radius();
  Random random{3};
  for (int round = 0; round < 200; ++round) {
    const Convex capsule = random_capsule(random);
    const Mat3 rotation = glm::mat3_cast(random.rotation());
    double least = infinity;
    for (int sample = 0; sample <= 1000; ++sample) {
      const Vec3 point = glm::mix(capsule.axis().start, capsule.axis().end, sample / 1000.0);
      const Vec3 local = point * rotation;
      least =
          std::min(least, std::hypot(std::max(std::hypot(local.x, local.z) - 0.03 + rounding, 0.0),
                                     std::max(std::abs(local.y) - 0.03 + rounding, 0.0)));
    }
    EXPECT_NEAR(separation({&capsule}, {&cylinder, rotation}, 1.0).value().gap,
                least - rounding - 0.005, 1e-6);
  }
}

TEST(Distance, IsTheSameFromAnyHint) {
  const Convex box = Convex::box({0.05, 0.03, 0.06});
  Random random{4};
  SearchHint hint{unit_x, 999};
  for (int round = 0; round < 200; ++round) {
    const Convex capsule = random_capsule(random);
    const PlacedConvex placed{&box, glm::mat3_cast(random.rotation())};
    const double gap = separation({&capsule}, placed, 1.0).value().gap;
    EXPECT_FALSE(separation({&capsule}, placed, gap - 1e-5, &hint));
    EXPECT_NEAR(separation({&capsule}, placed, 1.0, &hint).value().gap, gap, 1e-7);
  }
}

}  // namespace
}  // namespace prehend
