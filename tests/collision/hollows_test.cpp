#include <gtest/gtest.h>

#include "scene/shapes.hpp"
#include "support/files.hpp"
#include "support/heaps.hpp"
#include "support/hollow_shapes.hpp"
#include "support/scenes.hpp"

#include "mesh/sphere_tree.hpp"

namespace prehend {
namespace {

/// How far a mesh must be raised to rest on itself: the most by which its top lies over its
/// underside, along any vertical through a vertex.
double nesting_pitch(const Mesh& mesh) {
  const SphereTree tree{mesh};
  double pitch = 0.0;
  for (const Vec3& vertex : mesh.positions) {
    const Vec3 near = vertex * 0.9999 + Vec3{1e-7, 0.0, 2e-7};
    const auto top = tree.first_hit({near + unit_y, near - unit_y});
    const auto underside = tree.first_hit({near - unit_y, near + unit_y});
    pitch = top && underside ? std::max(pitch, top->position.y - underside->position.y) : pitch;
  }
  return pitch;
}

TEST(Hollows, SixPlatesOrCupsNest) {
  for (const Mesh& mesh :
       {plate_shape(120.0, 3.0, 48), plate_shape(80.0, 1.5, 31), cup_shape(40.0, 90.0, 1.5, 32)}) {
    const double pitch = nesting_pitch(mesh);
    Scene scene{.objects = std::vector(6, mesh_object(mesh, Motion::simulated))};
    for (std::size_t i = 0; i < 6; ++i) {
      scene.objects[i].pose.position.y =
          static_cast<double>(i) * (pitch + 0.5 * millimetre) + 0.3 * millimetre;
    }
    scene.objects.push_back(table());
    Simulation simulation{scene};
    run_passive(simulation, 2.0, [&] {
      ASSERT_LT(simulation.object_pose(5).position.y, scene.objects[5].pose.position.y);
    });
    EXPECT_NEAR(simulation.object_pose(5).position.y, 5.0 * pitch, millimetre);
    EXPECT_TRUE(is_asleep(simulation));
  }
}

TEST(Hollows, APegWithThreeTenthsOfAMillimetreToSpareDropsToItsSeat) {
  for (const Motion motion : {Motion::simulated, Motion::fixed}) {
    for (const double radius : {3.0, 10.0}) {
      for (const bool is_mesh : {false, true}) {
        const std::array<Vec2, 4> outline{
            {{0.0, -20.0}, {radius, -20.0}, {radius, 20.0}, {0.0, 20.0}}};
        SceneObject peg = is_mesh ? mesh_object(turned_shape(outline, 24), Motion::simulated)
                                  : thing(Cylinder{radius * millimetre, 0.04}, Vec3{0.0}, 0.005);
        peg.pose.position = {0.1 * millimetre, 0.06, 0.0};
        Simulation simulation{
            {.objects = {peg, mesh_object(socket_shape(30.0, radius + 0.3, 48), motion), table()}}};
        run_passive(simulation, 1.5);
        EXPECT_NEAR(simulation.object_pose(0).position.y, 0.03, 0.1 * millimetre)
            << radius << is_mesh;
      }
    }
  }
}

TEST(Hollows, ABallRestsOnTheDrawnBottomOfAScannedBowlOrMug) {
  SKIP_WITHOUT_DATA();
  for (const auto& [name, x] : {std::pair{"bowl", 0.0}, {"bowl", 0.04}, {"mug", -0.012}}) {
    const SceneObject vessel = scan(name, Vec3{0.0});
    Simulation simulation{{.objects = {table(), vessel, thing(Ball{0.015}, {x, 0.1, 0.0}, 0.01)}}};
    run_passive(simulation, 5.0);
    const Vec3 place = inverse(simulation.object_pose(1)) * simulation.object_pose(2).position;
    EXPECT_LT(simulation.object_pose(2).position.y, 0.04) << name;
    const Vec3 nearest = SphereTree{mesh_of(vessel.shape)}.nearest({place, 1.0}).value().position;
    EXPECT_NEAR(glm::distance(place, nearest), 0.015, 1.5 * millimetre) << name;
  }
}

}  // namespace
}  // namespace prehend
