#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <Eigen/SVD>
#include <complex>

#include "hand/workspace.hpp"
#include "mesh/mass.hpp"
#include "mesh/sphere_tree.hpp"
#include "support/process.hpp"
#include "support/random.hpp"

namespace prehend {
namespace {

using Json = nlohmann::json;
using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

/// The worked example of the thesis's section 6.2.
constexpr Vec3 thesis_target{-0.0073, 0.0599887, -0.0774};

Outcome on_thesis_index(const Words& arguments) {
  Words all{"kinematics", arguments[0], "--finger", "index", "--hand-length", "0.2", "--local"};
  all.insert(all.end(), arguments.begin() + 1, arguments.end());
  return run_prehend(all);
}

std::vector<double> solved(const std::string& method, const std::string& start) {
  const Outcome outcome = on_thesis_index({"ik", "--target=-0.0073,0.0599887,-0.0774", "--method",
                                           method, "--start", start, "--limits", "thesis"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return Json::parse(outcome.out)["angles"];
}

/// With the middle joint given, the finger is two links, and the law of cosines gives the last
/// joint. The lengths are table 3.1's.
double exact_dip(double pip) {
  const std::complex<double> first = 0.2 * (0.265 + std::polar(0.143, pip * degree));
  const double last = 0.2 * 0.097;
  const double bend = std::acos((length_squared(thesis_target) - std::norm(first) - square(last)) /
                                (2.0 * std::abs(first) * last));
  return (bend + std::arg(first)) / degree - pip;
}

double winding_number(const Mesh& mesh, const Vec3& point) {
  double sum = 0.0;
  for (const Face& face : mesh.faces) {
    Triangle seen = mesh.triangle(face);
    for (Vec3& corner : seen) {
      corner = glm::normalize(corner - point);
    }
    const auto& [a, b, c] = seen;
    sum += std::atan2(glm::dot(a, glm::cross(b, c)),
                      1.0 + glm::dot(a, b) + glm::dot(b, c) + glm::dot(c, a));
  }
  return sum / (2.0 * pi);
}

DigitAngles random_angles(const FingerChain& chain, Random& random) {
  DigitAngles angles{};
  for (std::size_t i = 0; i < chain.count; ++i) {
    angles[i] = random.between(chain.limits[i].lower, chain.limits[i].upper);
  }
  return angles;
}

TEST(Kinematics, TheThesisSolutionsLandOnItsTarget) {
  for (const char* angles : {"6.95,39.3,30,-7.65", "6.95,42.3,10,26.6", "6.95,39.22,24.54,6.24",
                             "6.95,39.36,23.37,8.47", "6.94,39.94,20.12,13.41"}) {
    const Json result = Json::parse(on_thesis_index({"fk", "--angles", angles}).out);
    EXPECT_LT(glm::distance(position_in(result["tip"]), thesis_target), 0.15 * millimetre)
        << angles;
  }
}

TEST(Kinematics, EachMethodReproducesItsTable) {
  // Table 6.1 has -7.65° and 26.6° for the last joint. Its poses miss the target by 0.1 mm.
  const std::vector<double> first = solved("newton", "0,30,30,10");
  EXPECT_THAT(std::vector(first.begin(), first.end() - 1),
              Pointwise(DoubleNear(0.2), {6.95, 39.3, 30.0}));
  EXPECT_NEAR(first[3], exact_dip(30.0), 0.001);
  for (const char* start : {"0,0,0,0", "0,10,10,0"}) {
    EXPECT_THAT(solved("newton", start),
                Pointwise(DoubleNear(0.1), {6.95, 42.3, 10.0, exact_dip(10.0)}));
  }
  for (const char* start : {"0,0,0,0", "0,30,30,0", "0,10,10,0", "0,40,40,0"}) {
    EXPECT_THAT(solved("coupled", start), Pointwise(DoubleNear(0.02), {6.94, 39.94, 20.12, 13.41}));
  }
  // The solutions form a curve, and where an optimiser stops on it depends on the optimiser.
  for (const char* start : {"0,30,30,10", "0,0,0,0", "0,10,10,0"}) {
    const std::vector<double> angles = solved("optimize", start);
    EXPECT_NEAR(angles[0], 6.95, 0.02);
    EXPECT_NEAR(angles[1], 39.3, 1.0);
    EXPECT_NEAR(angles[2] + 0.45 * angles[3], 24.54 + 0.45 * 6.24, 1.2);
  }
}

TEST(Kinematics, EveryChainIsTheDrawnHandsAndEveryMethodFindsItsPoses) {
  Random random{8};
  for (int round = 0; round < 200; ++round) {
    const Anatomy anatomy = make_anatomy(Side::right, hand_size(random.between(0.12, 0.25), {}));
    const Digit digit = all_digits[round % 5];
    const FingerChain chain{anatomy, digit};
    DigitAngles angles = random_angles(chain, random);
    HandPose pose;
    std::copy_n(angles.begin(), chain.count, &pose.angles[first_angle_of[digit]]);
    const Vec3 tip = along(forward_kinematics(anatomy, pose).bones[distal_of(digit)],
                           anatomy.lengths[distal_of(digit)]);
    ASSERT_LT(glm::distance(chain.pose(angles).tip, tip), 1e-9);
    for (const IkMethod method : {IkMethod::newton, IkMethod::optimize, IkMethod::ccd}) {
      const IkSolution found = solve_ik(chain, tip, method, chain.neutral());
      EXPECT_EQ(chain.clamped(found.angles), found.angles);
      EXPECT_LT(glm::distance(chain.pose(found.angles).tip, tip), 0.1 * millimetre)
          << round << " by " << ik_method_names[static_cast<std::size_t>(method)];
    }
  }
}

TEST(Kinematics, AStraightFingersTorquesAreItsLeversAndItsReachItsLength) {
  const Json straight =
      Json::parse(on_thesis_index({"fk", "--angles", "0,0,0,0", "--load=0,0,-10"}).out);
  const double length = straight["tip"][1];
  const std::vector<double> torques = straight["torques"];
  EXPECT_NEAR(torques[0], 0.0, 1e-9);
  EXPECT_NEAR(torques[1], 10.0 * length, 1e-6);
  EXPECT_GT(torques[1], torques[2]);
  EXPECT_GT(torques[2], torques[3]);
  const Outcome far = on_thesis_index({"ik", "--target", "0,0.15,0"});
  EXPECT_EQ(far.status, 1);
  EXPECT_NEAR(Json::parse(far.out)["error"], 0.15 - length, 1e-6);
  EXPECT_THAT(far.err, HasSubstr("out of reach"));
}

TEST(Kinematics, AnInjuredJointKeepsToItsLimitAndBadInputIsNamed) {
  const Words target{"ik", "--target=-0.0073,0.0599887,-0.0774", "--limit"};
  const auto with = [&](const std::string& limit) {
    Words all = target;
    all.push_back(limit);
    return on_thesis_index(all);
  };
  EXPECT_NEAR(Json::parse(with("pip=10,10").out)["angles"][3], exact_dip(10.0), 0.01);
  EXPECT_EQ(with("mcp=0,20").status, 1);
  EXPECT_THAT(with("pipp=0,20").err, HasSubstr("did you mean 'pip'"));
  EXPECT_EQ(with("pip=30,0").status, 2);
  EXPECT_THAT(on_thesis_index({"fk", "--angles", "1,2,3"}).err, HasSubstr("4 angles"));
}

TEST(Workspace, HoldsEveryDenseSampleAndItsSurfaceIsSingular) {
  Random random{4};
  for (const Digit digit : all_digits) {
    const FingerChain chain{make_anatomy(Side::right, {}), digit};
    const Workspace workspace = find_workspace(chain, 4.0 * millimetre);
    const SphereTree surface{workspace.boundary};
    std::vector<Vec3> samples;
    for (int i = 0; i < 200'000; ++i) {
      DigitAngles angles = random_angles(chain, random);
      for (std::size_t joint = 0; i % 2 == 1 && joint < chain.count; ++joint) {
        angles[joint] +=
            0.7 * (angles[joint] - (chain.limits[joint].lower + chain.limits[joint].upper) / 2.0);
      }
      samples.push_back(chain.pose(chain.clamped(angles)).tip);
    }
    for (const Vec3& sample : std::span{samples}.first(1000)) {
      EXPECT_TRUE(surface.nearest({sample, 1.5 * millimetre}) ||
                  winding_number(workspace.boundary, sample) > 0.5)
          << digit;
    }
    for (std::size_t vertex = 0; vertex < workspace.poses.size(); vertex += 23) {
      const Vec3& point = workspace.boundary.positions[vertex];
      EXPECT_TRUE(std::any_of(samples.begin(), samples.end(), [&](const Vec3& each) {
        return length_squared(each - point) < square(8.0 * millimetre);
      })) << digit;
      Eigen::Matrix<double, 3, 6> jacobian = Eigen::Matrix<double, 3, 6>::Zero();
      const DigitAngles& angles = workspace.poses[vertex];
      for (std::size_t i = 0; i < chain.count; ++i) {
        if (angles[i] > chain.limits[i].lower && angles[i] < chain.limits[i].upper) {
          const Vec3 column = chain.pose(angles).velocity(i);
          jacobian.col(static_cast<Eigen::Index>(i)) << column.x, column.y, column.z;
        }
      }
      const Eigen::Vector3d sizes = jacobian.jacobiSvd().singularValues();
      EXPECT_LT(sizes[2], 0.01 * sizes[0] + 1e-12) << digit;
    }
  }
}

TEST(Workspace, IsExportedClosedAndAnswersWhetherAThingIsInReach) {
  Scratch scratch;
  ASSERT_EQ(on_thesis_index({"workspace", "-o", scratch / "whole.obj"}).status, 0);
  EXPECT_TRUE(is_closed(meshes_of(scratch / "whole.obj").at(0)));
  // With its outer joints locked straight, the tip lies on a patch of a sphere.
  on_thesis_index(
      {"workspace", "--limit", "pip=0,0", "--limit", "dip=0,0", "-o", scratch / "stiff.obj"});
  const double length = Json::parse(on_thesis_index({"fk", "--angles", "0,0,0,0"}).out)["tip"][1];
  const Mesh stiff = meshes_of(scratch / "stiff.obj").at(0);
  for (const Vec3& point : stiff.positions) {
    ASSERT_NEAR(glm::length(point), length, 1e-5);
  }
  const std::string scene =
      scratch.write("ball.toml", "[[object]]\nname = 'ball'\nsphere = 0.02\n");
  const auto reach = [&](const std::string& wrist) {
    return run_prehend(
        {"kinematics", "reach", scene, "--finger", "middle", "--object", "ball", "--wrist", wrist});
  };
  EXPECT_EQ(reach("0,0.05,0.15,0,0,0,1").status, 0);
  const Outcome far = reach("0,0,0.3,0,0,0,1");
  EXPECT_EQ(far.status, 1);
  EXPECT_NEAR(Json::parse(far.out)["gap"], 0.3 - 0.02 - 0.19, 0.004);
}

}  // namespace
}  // namespace prehend
