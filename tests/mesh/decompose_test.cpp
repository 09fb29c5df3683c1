#include "mesh/decompose.hpp"

#include <gtest/gtest.h>

#include "io/model_file.hpp"
#include "mesh/primitives.hpp"
#include "scene/built_in_models.hpp"
#include "support/coverage.hpp"
#include "support/files.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

TEST(Decompose, AConvexThingIsOnePiece) {
  EXPECT_EQ(decompose(weld(box_mesh({0.1, 0.05, 0.2}))).size(), 1U);
  EXPECT_EQ(decompose(weld(ball_mesh(0.04))).size(), 1U);
}

TEST(Decompose, TheMugKeepsItsHollowAndItsHandlesHole) {
  std::vector<double> progress;
  const Mesh mug = weld(make_mug());
  const std::vector<ConvexHull> pieces =
      decompose(mug, [&](double done) { progress.push_back(done); });
  EXPECT_LE(pieces.size(), most_convex_pieces);
  for (const double y : {0.01, 0.05, 0.09}) {
    EXPECT_FALSE(any_holds(pieces, {0.0, y, 0.0}));
  }
  EXPECT_FALSE(any_holds(pieces, {0.052, 0.048, 0.0}));
  EXPECT_TRUE(any_holds(pieces, {0.069, 0.048, 0.0}));
  EXPECT_TRUE(any_holds(pieces, {0.001, 0.003, 0.002}));
  EXPECT_GT(share_near_outside(mug, pieces, 1.5 * millimetre), 0.95);
  EXPECT_TRUE(std::is_sorted(progress.begin(), progress.end()));
  EXPECT_EQ(progress.back(), 1.0);
}

TEST(Decompose, TheScannedMugKeepsItsHollowAndItsHandlesHole) {
  SKIP_WITHOUT_DATA();
  const auto pieces = decompose(surface_of(import_model(scan_file("mug"), {}, {})));
  EXPECT_FALSE(any_holds(pieces, {-0.021, 0.017, 0.05}));
  EXPECT_FALSE(any_holds(pieces, {0.033, 0.017, 0.042}));
  EXPECT_TRUE(any_holds(pieces, {0.047, 0.017, 0.042}, millimetre));
}

TEST(Decompose, EveryScanIsFollowedToAMillimetreAndAHalfTheSameWayEachTime) {
  SKIP_WITHOUT_DATA();
  for (const std::string& name : scan_names()) {
    const Mesh mesh = surface_of(import_model(scan_file(name), {}, {}));
    const std::vector<ConvexHull> pieces = decompose(mesh);
    EXPECT_LE(pieces.size(), 128U) << name;
    EXPECT_GE(share_near_outside(mesh, pieces, 1.5 * millimetre), 0.95) << name;
    const std::vector<ConvexHull> again = decompose(mesh);
    EXPECT_TRUE(std::equal(pieces.begin(), pieces.end(), again.begin(), again.end(),
                           [](auto& a, auto& b) { return a.vertices == b.vertices; }))
        << name;
  }
}

TEST(Decompose, AnOpenSheetStillGetsAPiece) {
  const Mesh sheet{{{0, 0, 0}, {0, 0, 0.1}, {0.1, 0, 0}}, {{0, 1, 2}}};
  EXPECT_TRUE(any_holds(decompose(sheet), {0.02, 0.0, 0.02}));
}

}  // namespace
}  // namespace prehend
