#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <Eigen/Cholesky>

#include "physics/block_matrix.hpp"
#include "physics/driven_pass.hpp"
#include "support/random.hpp"

namespace prehend {
namespace {

PlacedConvex placed(const Convex& shape, const Pose& pose) {
  return {&shape, glm::mat3_cast(pose.rotation), pose.position};
}

RC_GTEST_PROP(Distance, ABallAndABoxAreAsFarApartAsTheClosedFormSays, (std::uint64_t seed)) {
  Random random{seed};
  const Vec3 half = Vec3{0.03} + random.vector(0.02);
  const Pose pose = random.pose();
  const Vec3 centre = random.vector(0.06);
  const Convex box = Convex::box(2.0 * half);
  const Convex ball = Convex::capsule({pose * centre, 0.01}, {pose * centre, 0.01});
  const Vec3 beyond = glm::abs(centre) - half;
  const double expected =
      glm::length(glm::max(beyond, 0.0)) + std::min(largest(beyond), 0.0) - 0.01;
  // The box's corners are rounded by 0.4 mm.
  RC_ASSERT(std::abs(separation({&ball}, placed(box, pose), 1.0).value().gap - expected) < 3e-4);
}

RC_GTEST_PROP(Distance, ACylinderClearsTheGroundByItsLowestRimPoint, (std::uint64_t seed)) {
  Random random{seed};
  const Convex ground = Convex::box({4.0, 0.2, 4.0});
  const Convex can = Convex::cylinder(0.03, 0.1);
  const Pose pose{random.vector(0.03) + unit_y * 0.16, random.rotation()};
  const double upright = std::abs((pose.rotation * unit_y).y);
  const double expected =
      pose.position.y - 0.05 * upright - 0.03 * std::sqrt(1 - square(upright)) - 0.1;
  const Separation found = separation(placed(can, pose), {&ground}, 1.0).value();
  RC_ASSERT(std::abs(found.gap - expected) < 2e-4);
  RC_ASSERT(found.normal.y > 0.999);
}

TEST(Manifold, ABoxOverhangingALedgeRestsOnTheCornersOfTheOverlap) {
  const Convex box = Convex::box(Vec3{0.1});
  ManifoldFinder finder;
  const auto touches = finder.find(placed(box, {{0.07, 0.1, 0.0}}), {&box}, 0.001);
  Bounds patch;
  for (const Touch& touch : touches) {
    patch.add(touch.point);
    EXPECT_NEAR(touch.gap, 0.0, 1e-9);
  }
  EXPECT_EQ(touches.size(), 4U);
  EXPECT_LT(glm::distance(patch.size(), Vec3{0.03, 0.0, 0.1}), 0.0012);
}

RC_GTEST_PROP(BlockMatrix, SolvesAsADenseCholeskyDoes, (std::uint64_t seed)) {
  Random random{seed};
  const auto noise = [&] { return random.between(-1.0, 1.0); };
  constexpr Eigen::Index size = 7;
  BlockMatrix sparse;
  sparse.reset(size);
  Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(6 * size, 6 * size);
  Eigen::VectorXd right_side = Eigen::VectorXd::NullaryExpr(6 * size, noise);
  std::vector<Vector6> solution;
  for (Eigen::Index row = 0; row < size; ++row) {
    for (Eigen::Index column = 0; column <= row; ++column) {
      Matrix6 block = Matrix6::NullaryExpr(noise);
      if (row == column) {
        block = (block * block.transpose() + 20.0 * Matrix6::Identity()).eval();
      } else if (noise() > -0.2) {
        continue;
      }
      dense.block<6, 6>(6 * row, 6 * column) = sparse.at(row, column) = block;
    }
    solution.emplace_back(right_side.segment<6>(6 * row));
  }
  sparse.factorise();
  sparse.solve(solution);
  const Eigen::VectorXd expected = dense.llt().solve(right_side);
  for (Eigen::Index row = 0; row < size; ++row) {
    RC_ASSERT((solution[row] - expected.segment<6>(6 * row)).norm() < 1e-10);
  }
}

TEST(DrivenPass, GlobalDepthIsThePapersWeightedMean) {
  const std::array overlaps{Touch{{}, unit_y, -3.0}, Touch{{}, unit_x, -1.0}};
  EXPECT_EQ(global_penetration_depth(overlaps), (Vec3{1.0 / 4.0, 9.0 / 4.0, 0.0}));
}

}  // namespace
}  // namespace prehend
