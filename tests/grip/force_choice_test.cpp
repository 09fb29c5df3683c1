#include "grip/force_choice.hpp"

#include <gtest/gtest.h>

#include "support/random.hpp"

namespace prehend {
namespace {

Six net_wrench(std::span<const PadContact> contacts) {
  Six net{};
  for (const PadContact& contact : contacts) {
    add_scaled(net, wrench_of(contact.arm, contact.force), 1.0);
  }
  return net;
}

TEST(ForceChoice, APinchPressesWithHalfTheWeightOverItsFriction) {
  for (const double friction : {0.5, 0.85, 1.5}) {
    std::array<PadContact, 2> pinch{
        {{-0.02 * unit_x, unit_x, friction}, {0.02 * unit_x, -unit_x, friction}}};
    Six multiplier{};
    choose_forces(pinch, wrench_of(Vec3{0.0}, 10.0 * unit_y), multiplier);
    EXPECT_NEAR(pinch[0].force.y, 5.0, 0.1);
    EXPECT_NEAR(pinch[0].force.x, 5.0 / friction, 0.1 / friction);
    EXPECT_NEAR(pinch[1].force.x, -pinch[0].force.x, 1e-6);
  }
}

TEST(ForceChoice, ContactsThatCouldOnlyPullGiveNothing) {
  std::array<PadContact, 2> on_top{{{-0.02 * unit_x, -unit_y, 0.8}, {0.02 * unit_x, -unit_y, 0.8}}};
  Six multiplier{};
  choose_forces(on_top, wrench_of(Vec3{0.0}, 10.0 * unit_y), multiplier);
  EXPECT_EQ(on_top[0].force, Vec3{0.0});
}

TEST(ForceChoice, RandomGraspsOfABallCarryTheirLoadWithinTheirCones) {
  Random random{3};
  for (int round = 0; round < 300; ++round) {
    const Quat turn = random.rotation();
    std::vector<PadContact> contacts;
    for (const Vec3& side : {unit_x, -unit_x, unit_y, -unit_y, random.direction()}) {
      const Vec3 outward = turn * glm::normalize(side + random.vector(0.2));
      contacts.push_back(
          {0.04 * outward, -outward, random.between(0.6, 1.2), 0.0, random.between(0.0, 1.0)});
    }
    const Six load = wrench_of(random.vector(0.01), 10.0 * random.direction());
    Six multiplier{};
    choose_forces(contacts, load, multiplier);
    Six miss = net_wrench(contacts);
    add_scaled(miss, load, -1.0);
    ASSERT_LT(std::sqrt(dot(miss, miss)), 0.3) << round;
    for (PadContact& contact : contacts) {
      contact.preload = glm::dot(contact.force, contact.normal) + 0.01;
      ASSERT_LE(glm::length(reject(contact.force, contact.normal)),
                contact.friction * (contact.preload - 0.01) + 1e-9);
    }
    keep_internal_part(contacts);
    ASSERT_LT(std::sqrt(dot(net_wrench(contacts), net_wrench(contacts))), 0.02) << round;
  }
}

}  // namespace
}  // namespace prehend
