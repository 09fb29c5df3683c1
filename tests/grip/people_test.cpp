#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "hand/kinematics.hpp"
#include "prehend/recording.hpp"
#include "solver/workers.hpp"
#include "support/process.hpp"
#include "support/real_grasp.hpp"

namespace prehend {
namespace {

double quantile_of(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values.at(static_cast<std::size_t>(share * static_cast<double>(values.size() - 1)));
}

template <typename Frames>
void replay_all(Simulation& simulation, Frames begin, const Frames& end) {
  for (; begin != end; ++begin) {
    simulation.set_input(*begin);
    simulation.step();
  }
}

struct PeopleFigures {
  double cases = 0.0;
  double held = 0.0;
  double let_go = 0.0;
  double slippery_cases = 0.0;
  double slippery_held = 0.0;
  std::vector<double> fingertips;
  std::vector<double> grips;

  void add(const RealGrasp& grasp, bool is_also_slippery) {
    ++cases;
    Scene scene = load_scene(grasp.scene_file());
    const std::vector<InputFrame> frames = grasp.frames();
    Simulation simulation{scene};
    replay_all(simulation, frames.begin(), frames.end());
    if (grasp.is_held(simulation.object_pose(RealGrasp::object))) {
      ++held;
      measure(simulation, grasp);
      replay_all(simulation, frames.rbegin(), frames.rend());
      const std::vector<InputFrame> rest(45, frames.front());
      replay_all(simulation, rest.begin(), rest.end());
      let_go += grasp.is_back(simulation.object_pose(RealGrasp::object)) ? 1.0 : 0.0;
    }
    if (is_also_slippery) {
      scene.objects[RealGrasp::object].friction = 0.01;
      simulation = Simulation{scene};
      replay_all(simulation, frames.begin(), frames.end());
      ++slippery_cases;
      slippery_held += grasp.is_held(simulation.object_pose(RealGrasp::object)) ? 1.0 : 0.0;
    }
  }

  void add(const PeopleFigures& other) {
    cases += other.cases;
    held += other.held;
    let_go += other.let_go;
    slippery_cases += other.slippery_cases;
    slippery_held += other.slippery_held;
    fingertips.insert(fingertips.end(), other.fingertips.begin(), other.fingertips.end());
    grips.insert(grips.end(), other.grips.begin(), other.grips.end());
  }

  void measure(const Simulation& simulation, const RealGrasp& grasp) {
    const nlohmann::json recorded =
        frames_of(grasp.recording()).back()[std::string{name_of(grasp.side())}]["joints"];
    const HandState hand = simulation.hand(grasp.side()).value();
    for (const Digit digit : all_digits) {
      const std::size_t tip = tip_joint_of(digit);
      fingertips.push_back(glm::distance(hand.joints[tip].position, position_in(recorded[tip])));
    }
    double pressure = 0.0;
    for (const HandContact& contact : simulation.contacts(grasp.side())) {
      pressure +=
          contact.object == RealGrasp::object ? glm::dot(contact.force, contact.normal) : 0.0;
    }
    grips.push_back(pressure / (9.81 * simulation.scene().objects[RealGrasp::object].mass.value()));
  }
};

/// Shares, and the grip over the weight.
struct PeopleBounds {
  double held;
  double let_go;
  double slippery;
  double grip;
};

void expect_figures(bool is_kept_aside, const PeopleBounds& bounds) {
  std::vector<RealGrasp> grasps = real_grasps();
  std::erase_if(grasps,
                [&](const RealGrasp& each) { return each.is_kept_aside() != is_kept_aside; });
  std::array<PeopleFigures, 2> shares;
  Workers{shares.size()}.for_each(grasps.size(), 1, [&](std::size_t i, std::size_t worker) {
    shares[worker].add(grasps[i], i % 4 == 0);
  });
  PeopleFigures& figures = shares[0];
  figures.add(shares[1]);
  EXPECT_GT(figures.held / figures.cases, bounds.held);
  EXPECT_GT(figures.let_go / figures.held, bounds.let_go);
  EXPECT_LT(figures.slippery_held / figures.slippery_cases, bounds.slippery);
  EXPECT_LT(quantile_of(figures.fingertips, 0.5), 7.0 * millimetre);
  EXPECT_LT(quantile_of(figures.fingertips, 0.95), 20.0 * millimetre);
  EXPECT_LT(quantile_of(figures.grips, 0.5), bounds.grip);
  std::printf("of %.0f: held %.0f, let go %.0f, slippery %.0f of %.0f, grip %.2f\n", figures.cases,
              figures.held, figures.let_go, figures.slippery_held, figures.slippery_cases,
              quantile_of(figures.grips, 0.5));
}

TEST(People, LiftAndPutDownWhatTheyReallyDid) {
  SKIP_WITHOUT_DATA();
  expect_figures(false, {.held = 0.85, .let_go = 0.95, .slippery = 0.07, .grip = 3.8});
}

TEST(People, SoDoesOneOnWhomNothingWasTuned) {
  SKIP_WITHOUT_DATA();
  expect_figures(true, {.held = 0.85, .let_go = 0.9, .slippery = 0.15, .grip = 4.4});
}

Vec3 vector_in(const nlohmann::json& contact, const char* key) {
  return position_in(contact.at(key));
}

TEST(People, TheTracedForcesCarryTheWeightAndLieInTheirCones) {
  SKIP_WITHOUT_DATA();
  const double friction = MaterialTable{}.between(Material::skin, Material::wood).friction;
  const std::vector<RealGrasp> grasps = real_grasps();
  int held = 0;
  for (std::size_t number = 0; number < grasps.size(); number += 20) {
    const RealGrasp& grasp = grasps[number];
    SCOPED_TRACE(grasp.name());
    const Scratch scratch;
    ASSERT_EQ(run_prehend({"replay", grasp.recording(), "--scene", grasp.scene_file(), "--trace",
                           scratch / "trace.jsonl", "--contacts"})
                  .status,
              0);
    const std::vector<nlohmann::json> trace = frames_of(scratch / "trace.jsonl");
    const std::string side{name_of(grasp.side())};
    EXPECT_EQ(trace.front().at(side).at("contacts").size(), 0U);
    Vec3 sum{0.0};
    for (const nlohmann::json& frame : trace) {
      sum = Vec3{0.0};
      for (const nlohmann::json& contact : frame.at(side).at("contacts")) {
        const Vec3 force = vector_in(contact, "force");
        const Vec3 normal = vector_in(contact, "normal");
        const auto* bone = std::find(joint_names.begin(), joint_names.end(),
                                     contact.at("bone").get<std::string>());
        ASSERT_NE(bone, joint_names.end());
        ASSERT_LT(glm::distance(vector_in(contact, "point"),
                                position_in(frame[side]["joints"][bone - joint_names.begin()])),
                  0.09);
        ASSERT_NEAR(glm::length(normal), 1.0, 1e-6);
        ASSERT_LT(glm::length(reject(force, normal)),
                  1.05 * friction * glm::dot(force, normal) + 1e-3)
            << frame["t"];
        sum += force;
      }
    }
    if (grasp.is_held(pose_in(trace.back()["objects"]["object"]))) {
      ++held;
      const double weight =
          9.81 * load_scene(grasp.scene_file()).objects[RealGrasp::object].mass.value();
      EXPECT_LT(glm::distance(sum, weight * unit_y), 0.02 * weight);
    }
  }
  EXPECT_GE(held, 15);
}

}  // namespace
}  // namespace prehend
