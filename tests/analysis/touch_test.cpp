#include <gtest/gtest.h>

#include <numeric>

#include "analysis/contact_marks.hpp"
#include "analysis/finger_forces.hpp"
#include "mesh/primitives.hpp"
#include "rig/posed_skin.hpp"
#include "support/actor.hpp"

namespace prehend {
namespace {

/// An index finger that points down at the origin from that height, with the rest closed.
Actor pointing_down(Simulation& simulation, double height) {
  const HandPose pose{{{}, glm::angleAxis(-pi / 2.0, unit_x)}, curl_posture({1, 0, 1, 1, 1})};
  const Anatomy& anatomy = simulation.anatomy(Side::right);
  const Vec3 tip = fingertip(anatomy, forward_kinematics(anatomy, pose), index_finger);
  return {simulation, Side::right, Pose{unit_y * height - tip} * pose.wrist, pose.angles};
}

TEST(FingerForces, APokeIsTheIndexFingersAndItsMarginGoesOnceItSlides) {
  Scene scene{.objects = {table(), thing(Box{{0.6, 0.04, 0.3}}, -0.02 * unit_y, 50.0)}};
  scene.objects[0].pose.position.y -= 0.04;
  scene.objects[1].friction = 0.5;
  Simulation simulation{scene};
  Actor actor = pointing_down(simulation, 0.02);
  actor.shift(-0.005 * unit_y, 0.1);
  EXPECT_FALSE(finger_forces(simulation, Side::right).slip_margin);
  actor.shift(-0.009 * unit_y, 0.5);
  const FingerForces pressing = finger_forces(simulation, Side::right);
  EXPECT_GT(pressing.normal[index_finger], 1.0F);
  EXPECT_EQ(std::reduce(pressing.normal.begin(), pressing.normal.end()),
            pressing.normal[index_finger]);
  actor.shift(0.1 * unit_x, 0.5);
  run(simulation, 0.2, [&](double /*done*/) {
    actor.set({Pose{0.001 * unit_x} * actor.wrist(), curl_posture({1, 0, 1, 1, 1})});
  });
  EXPECT_NEAR(finger_forces(simulation, Side::right).slip_margin.value(), 0.0, 0.03);
}

TEST(FingerForces, TheMarginOfAHeldCanLeavesFrictionForItsWeight) {
  Scene scene{.objects = {table(), thing(Cylinder{0.03, 0.12},
                                         beside_palm(Side::right, 0.03) + 0.06 * unit_y, 0.5)}};
  scene.objects[1].friction = 0.6;
  Simulation simulation{scene};
  grasp_and_lift(simulation, Side::right);
  const FingerForces forces = finger_forces(simulation, Side::right);
  const double available = 0.6 * std::reduce(forces.normal.begin(), forces.normal.end());
  EXPECT_GT(forces.slip_margin.value(), 0.1);
  // The can's wall is upright, so friction alone carries it.
  EXPECT_GT((1.0 - forces.slip_margin.value()) * available, 0.98 * 0.5 * 9.81);
  EXPECT_GT(forces.normal[thumb], 0.5F);
}

TEST(ContactMap, ATouchInADentIsMarkedOnTheSurfaceAtRestAndAddsUpItsContacts) {
  Scene scene{.objects = {table(), thing(Box{Vec3{0.08}}, 0.04 * unit_y, 0.1)}};
  scene.objects[1].elasticity = Elasticity{10e3};
  Simulation simulation{scene};
  Actor actor = pointing_down(simulation, 0.095);
  actor.shift(-0.022 * unit_y, 0.6);
  ContactMap map;
  map.add(simulation);
  const std::vector<Touch> touches = map.entries().at(1).surface.touches();
  const Touch hardest = *std::max_element(touches.begin(), touches.end(),
                                          [](auto& a, auto& b) { return a.force < b.force; });
  const HandContact& contact = simulation.contacts(Side::right).front();
  SkinnedMesh marked = *simulation.skin(1)->skin;
  mark_touches(marked, touches);
  const Mesh marks = faces_with_finish(marked, 1).mesh;
  EXPECT_GT(hardest.point.y, (inverse(simulation.object_pose(1)) * contact.point).y + 0.005);
  EXPECT_NEAR(std::max_element(
                  marks.uvs.begin(), marks.uvs.end(),
                  [](auto& a, auto& b) {
                    return a.x < b.x;
                  })->x /
                  hardest.force,
              1.0, 0.03);
  const double whole = finger_forces(simulation, Side::right).normal[index_finger];
  EXPECT_GT(hardest.force, 0.4 * whole);
  EXPECT_LE(hardest.force, 1.0001 * whole);
}

TEST(ContactMap, AMarkIsAPadsDiscOnOneSideOfAWallOfAnySize) {
  for (const double size : {0.03, 100.0}) {
    SkinnedMesh wall = rigid_model(std::vector{ModelPart{box_mesh({size, size, 0.002})}}).skin;
    mark_touches(wall, {{{0.003, 0.001, 0.001}, unit_z, 4.0}});
    Vec3 marked{0.0};
    double whole = 0.0;
    for (std::size_t face = 0; face < wall.mesh.faces.size(); ++face) {
      const Vec3 area = area_vector(wall.mesh.triangle(wall.mesh.faces[face]));
      marked += wall.face_finishes[face] == 1 ? area : Vec3{0.0};
      whole += glm::length(area);
    }
    EXPECT_NEAR(marked.z / (pi * square(0.008)), 1.0, 0.02);
    EXPECT_NEAR(whole / (2.0 * size * (size + 0.004)), 1.0, 1e-9);
    EXPECT_LT(wall.mesh.faces.size(), 6000U);
  }
}

}  // namespace
}  // namespace prehend
