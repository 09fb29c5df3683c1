#include "mesh/decompose.hpp"

#include <gtest/gtest.h>

#include "cga/millimetres.hpp"
#include "import/model_file.hpp"
#include "mesh/primitives.hpp"
#include "props/built_in_models.hpp"
#include "support/coverage.hpp"
#include "support/files.hpp"
#include "support/hollow_shapes.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// Checks the pieces, and the error reported for them, against the tests' own measures.
std::vector<ConvexHull> expect_followed(const Mesh& mesh, double fill, std::size_t most_pieces) {
  Decomposition result = decompose(mesh);
  const double measured = deepest_fill(mesh, result.pieces);
  EXPECT_LT(measured, fill);
  EXPECT_NEAR(result.error, measured, 0.2 * mm);
  EXPECT_LT(widest_gap(mesh, result.pieces), 0.15 * mm);
  EXPECT_LE(result.pieces.size(), most_pieces);
  EXPECT_FALSE(result.stopped_short);
  return std::move(result.pieces);
}

/// As it was modelled, and in a frame that hides its axes.
void expect_followed_any_way_up(const Mesh& mesh, double fill, std::size_t most_pieces) {
  SCOPED_TRACE(testing::Message{} << mesh.faces.size() << " faces");
  expect_followed(as_saved(mesh, {}), fill, most_pieces);
  expect_followed(as_saved(mesh, Random{mesh.faces.size()}.pose(0.1)), fill, most_pieces);
}

/// Moves each vertex that `picks` by up to `reach` along each axis, as a scanner would.
Mesh roughened(Mesh mesh, double reach, const std::function<bool(const Vec3&)>& picks) {
  Random random{1};
  for (Vec3& position : mesh.positions) {
    position += picks(position) ? random.vector(reach) : Vec3{0.0};
  }
  return mesh;
}

TEST(FillMeasure, SeesALidThoughTheSurfaceIsCovered) {
  // It is 20 mm deep inside, and far wider.
  const Mesh tray = tray_shape(100.0, 22.0, 2.0);
  std::vector<ConvexHull> pieces = decompose(tray).pieces;
  EXPECT_LT(deepest_fill(tray, pieces), 0.01 * mm);
  std::vector<Vec3> lid;
  lid.reserve(tray.positions.size());
  for (const Vec3& corner : tray.positions) {
    lid.emplace_back(corner.x, corner.y > 10.0 * mm ? 22.0 * mm : 21.5 * mm, corner.z);
  }
  pieces.push_back(simplified_hull(lid, 1e-6));
  EXPECT_NEAR(deepest_fill(tray, pieces), 20.0 * mm, 0.1 * mm);
  EXPECT_LT(widest_gap(tray, pieces), 0.01 * mm);
}

TEST(FillMeasure, SeesAFilledCavityAndAPieceThatIsTooSmall) {
  Mesh hollow = weld(box_mesh(Vec3{20.0 * mm}));
  turn_inside_out(hollow);
  const std::vector small{simplified_hull(hollow.positions, 1e-6)};
  const Mesh outside = weld(box_mesh(Vec3{30.0 * mm}));
  append(hollow, outside);
  EXPECT_NEAR(deepest_fill(hollow, std::vector{simplified_hull(outside.positions, 1e-6)}),
              10.0 * mm, 0.2 * mm);
  EXPECT_NEAR(widest_gap(outside, small), std::sqrt(3.0) * 5.0 * mm, 1e-9);
  expect_followed(hollow, 0.01 * mm, 6);
}

TEST(Decompose, AConvexThingIsOnePiece) {
  expect_followed(weld(box_mesh({0.1, 0.05, 0.2})), 0.002 * mm, 1);
  expect_followed(weld(ball_mesh(0.04)), 0.002 * mm, 1);
}

TEST(Decompose, PlatesAndCupsAreFollowedCloselyEnoughToNest) {
  expect_followed_any_way_up(plate_shape(120.0, 3.0, 48), 0.06 * mm, 56);
  expect_followed_any_way_up(plate_shape(90.0, 2.0, 37), 0.06 * mm, 44);
  expect_followed_any_way_up(cup_shape(40.0, 90.0, 1.0, 32), 0.06 * mm, 38);
  expect_followed_any_way_up(cup_shape(35.0, 80.0, 2.0, 96), 0.06 * mm, 128);
}

TEST(Decompose, FlatFacesAreExact) {
  const Mesh tray = as_saved(tray_shape(200.0, 30.0, 1.5), Random{2}.pose(0.1));
  EXPECT_LT(widest_gap(tray, expect_followed(tray, 0.005 * mm, 5)), 0.005 * mm);
}

TEST(Decompose, TubesAndRingsStayOpen) {
  expect_followed_any_way_up(tube_shape(12.0, 10.0, 100.0, 40), 0.06 * mm, 40);
  expect_followed_any_way_up(ring_shape(30.0, 5.0, 48), 0.06 * mm, 48);
}

TEST(Decompose, AHoleHasRoomForItsPegHoweverLargeOrDenseTheMesh) {
  expect_followed_any_way_up(socket_shape(30.0, 3.7, 48), 0.06 * mm, 40);
  expect_followed_any_way_up(socket_shape(150.0, 3.0, 192, 20), 0.06 * mm, 48);
  expect_followed_any_way_up(drilled_block(600.0, 20.0, std::array{Bore{{200, 100}, 2.5, 32}}),
                             0.06 * mm, 24);
}

TEST(Decompose, ABlockKeepsEachOfItsRoundAndSquareHoles) {
  const std::vector<Bore> bores{{{-20, -20}, 4.0, 32},
                                {{15, -18}, 6.0, 48},
                                {{-15, 20}, 7.0, 4},
                                {{20, 20}, 3.0, 24},
                                {{0, 0}, 5.0, 4}};
  expect_followed_any_way_up(drilled_block(80.0, 20.0, bores), 0.06 * mm, 100);
}

TEST(Decompose, NarrowHolesMayTakeMoreThanHalfTheLimit) {
  std::vector<Bore> bores;
  bores.reserve(25);
  for (int i = 0; i < 25; ++i) {
    bores.push_back({20.0 * Vec2{glm::ivec2{i % 5 - 2, i / 5 - 2}}, 4.0, 32});
  }
  expect_followed(drilled_block(110.0, 15.0, bores), 0.15 * mm, most_convex_pieces);
}

TEST(Decompose, AHoleDrilledInARoughThingIsFollowedCloselyAndTheRestIsNot) {
  std::vector<Vec2> outline{{0, 0}};
  for (int ring = 0; ring <= 15; ++ring) {
    outline.emplace_back(30.0, 2.0 * ring);
  }
  outline.insert(outline.end(), {{4, 30}, {4, 10}, {0, 10}});
  const Mesh rough = roughened(turned_shape(outline, 48), 0.2 * mm,
                               [](const Vec3& at) { return std::hypot(at.x, at.z) > 5.0 * mm; });
  const std::vector<ConvexHull> pieces = expect_followed(rough, 1.5 * mm, 48);
  for (int step = 0; step < 1000; ++step) {
    const Vec3 on_peg{3.9 * std::cos(step), 10.1 + 0.0199 * step, 3.9 * std::sin(step)};
    EXPECT_FALSE(any_holds(pieces, on_peg * mm)) << step;
  }
}

TEST(Decompose, RoughnessCostsNoPieces) {
  const Mesh ball = roughened(weld(ball_mesh(0.04)), 0.2 * mm, [](const Vec3&) { return true; });
  expect_followed(ball, 1.5 * mm, 1);
}

TEST(Decompose, ABowlThatCurvesBothWaysGetsHalfTheLimit) {
  expect_followed(bowl_shape(70.0, 2.0, 48), 0.75 * mm, most_convex_pieces / 2);
}

TEST(Decompose, ABowlOfOneSheetIsHollowWhicheverWayItFaces) {
  Mesh bowl = bowl_shape(70.0, 0.0, 24);
  expect_followed_any_way_up(bowl, 0.12 * mm, 160);
  turn_inside_out(bowl);
  expect_followed(bowl, 0.12 * mm, 160);
}

TEST(Decompose, ASmallHoleInTheMeshLeavesItSolid) {
  Mesh ball = weld(ball_mesh(0.04));
  ball.faces.erase(ball.faces.begin() + 500, ball.faces.begin() + 504);
  const std::vector<ConvexHull> pieces = decompose(ball).pieces;
  EXPECT_EQ(pieces.size(), 1U);
  EXPECT_TRUE(any_holds(pieces, Vec3{0.0}));
}

TEST(Decompose, TheMugKeepsItsHollowAndItsHandlesHole) {
  std::vector<double> progress;
  const Mesh mug = weld(make_mug());
  const std::vector<ConvexHull> pieces =
      decompose(mug, [&](double done) { progress.push_back(done); }).pieces;
  EXPECT_LE(pieces.size(), most_convex_pieces / 2);
  for (const double y : {0.01, 0.05, 0.09}) {
    EXPECT_FALSE(any_holds(pieces, {0.0, y, 0.0}));
  }
  EXPECT_FALSE(any_holds(pieces, {0.052, 0.048, 0.0}));
  EXPECT_TRUE(any_holds(pieces, {0.069, 0.048, 0.0}));
  EXPECT_TRUE(any_holds(pieces, {0.001, 0.003, 0.002}));
  EXPECT_LT(widest_gap(mug, pieces), 0.15 * mm);
  EXPECT_TRUE(std::is_sorted(progress.begin(), progress.end()));
  EXPECT_EQ(progress.back(), 1.0);
}

TEST(Decompose, TheScannedMugKeepsItsHollowAndItsHandlesHole) {
  SKIP_WITHOUT_DATA();
  const auto pieces = decompose(surface_of(import_model(scan_file("mug"), {}, {}))).pieces;
  EXPECT_FALSE(any_holds(pieces, {-0.021, 0.017, 0.05}));
  EXPECT_FALSE(any_holds(pieces, {0.033, 0.017, 0.042}));
  EXPECT_TRUE(any_holds(pieces, {0.047, 0.017, 0.042}, millimetre));
}

TEST(Decompose, NoScanIsFilledAMillimetreAndAHalfDeep) {
  SKIP_WITHOUT_DATA();
  for (const std::string& name : scan_names()) {
    SCOPED_TRACE(name);
    expect_followed(surface_of(import_model(scan_file(name), {}, {})), 1.5 * mm,
                    name == "tomato_soup_can" ? 63 : 128);
  }
}

TEST(Decompose, TheSameMeshGivesTheSamePieces) {
  const Mesh cup = cup_shape(40.0, 60.0, 3.0, 40);
  for (const Mesh& mesh : {cup, roughened(cup, 0.3 * mm, [](const Vec3&) { return true; })}) {
    EXPECT_TRUE(std::ranges::equal(decompose(mesh).pieces, decompose(mesh).pieces, {},
                                   &ConvexHull::vertices, &ConvexHull::vertices));
  }
}

TEST(Decompose, AnOpenSheetStillGetsAPiece) {
  const Mesh sheet{{{0, 0, 0}, {0, 0, 0.1}, {0.1, 0, 0}}, {{0, 1, 2}}};
  EXPECT_TRUE(any_holds(decompose(sheet).pieces, {0.02, 0.0, 0.02}));
}

}  // namespace
}  // namespace prehend
