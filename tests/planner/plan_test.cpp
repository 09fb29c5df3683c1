#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "export/obj_file.hpp"
#include "mesh/primitives.hpp"
#include "mesh/sphere_tree.hpp"
#include "support/process.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

using Json = nlohmann::json;
using testing::HasSubstr;

/// `prehend plan`, and then `prehend replay` of what it recorded.
class Planner : public testing::Test {
 protected:
  /// The text is the keys of an object named "it", and whatever follows it.
  Outcome plan(const std::string& keys, const std::string& task, const Words& more = {}) {
    scratch.write("scene.toml",
                  "[[object]]\nbox = [3, 0.04, 3]\nposition = [0, -0.02, 0]\nmotion = 'fixed'\n"
                  "[[object]]\nname = 'it'\n" +
                      keys);
    Words arguments{"plan",     scratch / "scene.toml", "--object", "it", "--task", task,
                    "--record", scratch / "motion"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return run_prehend(arguments);
  }

  Json perform(const std::string& keys, const std::string& task, const Words& more = {}) {
    const Outcome outcome = plan(keys, task, more);
    EXPECT_EQ(outcome.err.find("error"), std::string::npos) << outcome.err;
    replay();
    return Json::parse(outcome.out);
  }

  void replay() {
    run_prehend({"replay", scratch / "motion", "--scene", scratch / "scene.toml", "--trace",
                 scratch / "trace", "--export", scratch / "last.obj"});
    trace = frames_of(scratch / "trace");
    meshes = meshes_of(scratch / "last.obj");
  }

  [[nodiscard]] Vec3 moved(const std::string& name = "it") const {
    return position_in(trace.back()["objects"][name]) - position_in(trace.front()["objects"][name]);
  }

  /// Of the drawn skin in the drawn object.
  [[nodiscard]] double penetration() const {
    const SphereTree surface{meshes[1]};
    double deepest = 0.0;
    for (const Mesh& hand : std::span{meshes}.subspan(2)) {
      for (const Vec3& point : hand.positions) {
        if (const auto near = surface.nearest({point, 5.0 * millimetre})) {
          deepest = std::max(deepest, glm::dot(near->position - point, near->normal));
        }
      }
    }
    return deepest;
  }

  Scratch scratch;
  std::vector<Json> trace;
  std::vector<Mesh> meshes;
};

const std::string hot_mug = "model = 'mug'\nmaterial = 'ceramic'\nmass = 0.3\ntemperature = 70\n";

TEST_F(Planner, LiftsAndHoldsTheScansAtAnyHeading) {
  SKIP_WITHOUT_DATA();
  Random random{static_cast<std::uint64_t>(GTEST_FLAG_GET(random_seed))};
  int lifted = 0;
  for (const std::string& name : scan_names()) {
    const SceneObject object = scan(name, Vec3{0.0});
    const double half = random.between(0.0, pi);
    const Outcome outcome = plan(
        fmt::format(
            "mesh = '{}'\nup = 'z'\nmass = {}\nposition = [0, {}, 0]\nrotation = [0, {}, 0, {}]\n",
            scan_file(name).string(), *object.mass, object.pose.position.y, std::sin(half),
            std::cos(half)),
        "move");
    RecordProperty(name, outcome.out + outcome.err);
    if (outcome.status != 0) {
      EXPECT_EQ(outcome.status, 1) << outcome.err;
      continue;
    }
    replay();
    const Vec3 drift = position_in(trace.back()["objects"]["it"]) -
                       position_in(trace[trace.size() - 90]["objects"]["it"]);
    EXPECT_GT(bounds_of(meshes[1].positions).low.y, 0.15) << name;
    EXPECT_LT(glm::length(drift), 2.0 * millimetre) << name;
    EXPECT_LT(penetration(), 2.0 * millimetre) << name;
    RecordProperty(name + "_micrometres", static_cast<int>(1e6 * penetration()));
    ++lifted;
  }
  EXPECT_GE(lifted, 31);
}

TEST_F(Planner, TakesAHotMugByItsHandleWhicheverWayItStands) {
  for (const char* rotation : {"[0, 0, 0, 1]", "[0, -0.5, 0, 0.866]", "[0, 0.866, 0, 0.5]"}) {
    const Json result = perform(hot_mug + "rotation = " + rotation, "drink");
    EXPECT_EQ(result["part"], "handle");
    EXPECT_THAT(result["why"].get<std::string>(), HasSubstr("hot"));
    EXPECT_GT(result["quality"], 0.0);
    EXPECT_NEAR(moved().y, 0.2, 0.02);
    EXPECT_GE(result["hooked"], 1);
    // The cup is 76 mm across and 92 mm high, about the mug's own Y axis. No skin is in or over it.
    const Json& pose = trace.back()["objects"]["it"];
    const Pose to_mug = inverse(pose_in(pose));
    for (const Vec3& point : meshes[2].positions) {
      const Vec3 own = to_mug * point;
      ASSERT_FALSE(std::hypot(own.x, own.z) < (own.y < 0.092 ? 0.038 : 0.025) && own.y > 0.0)
          << rotation;
    }
    EXPECT_EQ(trace.back()["right"]["holding"][0], "it");
  }
}

TEST_F(Planner, DoesEachTaskWithTheLeftHandAlone) {
  const std::string can = "cylinder = [0.03, 0.12]\nposition = [0, 0.06, 0]\nmass = 0.3\n";
  for (const auto& [task, expected] : {std::pair{"move", 0.2 * unit_y},
                                       {"pull", 0.1 * unit_z},
                                       {"push", -0.1 * unit_z},
                                       {"touch", Vec3{0.0}}}) {
    perform(can, task, {"--hand", "left"});
    EXPECT_LT(glm::distance(moved(), expected), 0.025) << task;
    EXPECT_TRUE(trace.back().contains("left") && !trace.back().contains("right")) << task;
  }
}

/// The fingers whose bones cross the plane z = 0 of the object's frame within the box.
int fingers_through(const Json& frame, const std::string& side, const Bounds& opening) {
  const Pose into = inverse(pose_in(frame["objects"]["it"]));
  int count = 0;
  for (const int knuckle : {7, 12, 17, 22}) {
    bool crosses = false;
    for (int joint = knuckle; joint < knuckle + 3; ++joint) {
      const Vec3 from = into * position_in(frame[side]["joints"][joint]);
      const Vec3 to = into * position_in(frame[side]["joints"][joint + 1]);
      const Vec3 point = glm::mix(from, to, from.z / (from.z - to.z));
      crosses = crosses || (from.z * to.z < 0.0 && opening.overlaps({point, point}, 1e-9));
    }
    count += crosses ? 1 : 0;
  }
  return count;
}

TEST_F(Planner, HooksFingersThroughTheHandleOfAJugWithEitherHand) {
  // The opening is between the vessel, the two struts and the bar.
  const std::string jug = R"(mass = 1.2
rotation = [0, 0.6, 0, 0.8]
shape = [
  { cylinder = [0.055, 0.2], position = [0, 0.1, 0] },
  { box = [0.05, 0.012, 0.018], position = [0.075, 0.176, 0] },
  { box = [0.05, 0.012, 0.018], position = [0.075, 0.064, 0] },
  { box = [0.012, 0.124, 0.018], position = [0.098, 0.12, 0] },
]
)";
  for (const std::string side : {"left", "right"}) {
    const Json result = perform(jug, "pour", {"--hand", side});
    EXPECT_NEAR(moved().y, 0.2, 0.03);
    EXPECT_GE(result["hooked"], 2);
    EXPECT_EQ(fingers_through(trace.back(), side, {{0.055, 0.07, 0.0}, {0.092, 0.17, 0.0}}),
              result["hooked"]);
  }
}

TEST_F(Planner, TakesOneBallOutOfABowlOfSeven) {
  SKIP_WITHOUT_DATA();
  std::string text = fmt::format(
      "sphere = 0.02\nposition = [0.015, 0.085, 0.02]\n"
      "[[object]]\nname = 'bowl'\nmesh = '{}'\nup = 'z'\nmass = 0.147\nposition = [0, 0.001, 0]\n",
      scan_file("bowl").string());
  for (int ball = 0; ball < 6; ++ball) {
    text += fmt::format("[[object]]\nsphere = 0.02\nposition = [{}, {}, {}]\n",
                        ball % 2 == 0 ? -0.036 : 0.006,
                        ball < 4 ? 0.04 : 0.085 + 0.045 * (ball - 4), ball % 4 < 2 ? 0.065 : 0.023);
  }
  perform(text, "move");
  for (const auto& [name, pose] : trace.back()["objects"].items()) {
    EXPECT_EQ(position_in(pose).y > 0.1, name == "it") << name;
  }
}

TEST_F(Planner, TakesOneBlockOffAHeapOf150) {
  const Words heap{"--demo", "dexterity"};
  const auto with_heap = [&](Words words) {
    words.insert(words.end(), heap.begin(), heap.end());
    return run_prehend(words);
  };
  ASSERT_EQ(with_heap({"plan", "--object", "block_3", "--record", scratch / "motion"}).status, 0);
  with_heap({"replay", scratch / "motion", "--trace", scratch / "trace"});
  trace = frames_of(scratch / "trace");
  for (const auto& [name, pose] : trace.back()["objects"].items()) {
    EXPECT_NEAR(moved(name).y, name == "block_3" ? 0.2 : 0.0, 0.03) << name;
  }
  const Outcome buried = with_heap({"plan", "--object", "block_140"});
  EXPECT_EQ(buried.status, 1);
  EXPECT_THAT(buried.err, HasSubstr("take those first"));
}

TEST_F(Planner, RunsTheDexterityTrialsToTheScoresThatTheirReplaysGet) {
  const auto scores = [&](const std::string& name, std::size_t number, const std::string& side) {
    const Outcome planned = run_prehend({"plan", "--demo", "dexterity", "--trial", name, "--hand",
                                         side, "--record", scratch / "motion"});
    RecordProperty(side + std::to_string(number), planned.out);
    Json result = Json::parse(planned.out);
    const Json again = Json::parse(
        run_prehend({"replay", scratch / "motion", "--demo", "dexterity"}).out)["trials"][number];
    EXPECT_EQ(again["score"], result["score"]);
    EXPECT_EQ(again["of"], result["of"]);
    EXPECT_NEAR(again["seconds"], result["seconds"], 0.011);
    return result;
  };
  for (const std::string side : {"left", "right"}) {
    const Json pegs = scores("nine pegs", 1, side);
    EXPECT_EQ(pegs["score"], 9);
    EXPECT_LT(pegs["seconds"], 15.0);
  }
  EXPECT_GE(scores("Box and Block", 0, "right")["score"], 44);
  EXPECT_THAT(run_prehend({"plan", "--demo", "dexterity", "--trial", "nine peg"}).err,
              HasSubstr("did you mean 'Nine pegs'"));
}

TEST_F(Planner, TurnsOnlyWhatIsOnAJoint) {
  const Outcome outcome = plan(hot_mug, "turn");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("on a joint"));
}

TEST_F(Planner, ChoosesFingersAndHandsBySize) {
  const Json ball = perform("sphere = 0.11\nmass = 0.45\nposition = [0, 0.11, 0]", "move");
  EXPECT_EQ(ball["hands"], 2);
  EXPECT_NEAR(moved().y, 0.2, 0.005);
  const Json die = perform("box = [0.016, 0.016, 0.016]\nposition = [0, 0.008, 0]", "move");
  EXPECT_EQ(die["grasp"], "pinch");
  EXPECT_EQ(die["fingers"], 2);
  EXPECT_NEAR(moved().y, 0.2, 0.005);
  const Json can = perform("cylinder = [0.033, 0.16]\nmass = 0.6\nposition = [0, 0.08, 0]", "move");
  EXPECT_EQ(can["grasp"], "power");
  EXPECT_EQ(can["part"], "side");
  EXPECT_EQ(trace.back()["right"]["holding"][0], "it");
}

TEST_F(Planner, PullsASquatThingWithoutTippingItOverAndLetsABallRoll) {
  for (const char* turn : {"0, 0, 0, 1", "0, 0.6, 0, 0.8", "0, -0.6, 0, 0.8", "0, 1, 0, 0"}) {
    perform(fmt::format("model = 'mug'\nmaterial = 'ceramic'\nrotation = [{}]", turn), "pull");
    EXPECT_GT(moved().z, 0.07) << turn;
    EXPECT_GT((pose_in(trace.back()["objects"]["it"]).rotation * unit_y).y, 0.996) << turn;
  }
  perform("sphere = 0.03\nposition = [0, 0.03, 0]", "push");
  EXPECT_LT(moved().z, -0.07);
}

TEST_F(Planner, PushesATallBottleLowEnoughNotToTopple) {
  const Json result = perform(
      "cylinder = [0.03, 0.3]\nmass = 0.5\nfriction = 0.5\nposition = [0, 0.15, 0]", "push");
  EXPECT_EQ(result["grasp"], "push");
  EXPECT_LT(moved().z, -0.07);
  EXPECT_NEAR(moved().y, 0.0, 0.001);
  EXPECT_LT(position_in(trace[trace.size() / 2]["right"]["joints"][10]).y, 0.03 / 0.5);
}

TEST_F(Planner, PullsTouchesAndLeavesTheNeighboursAlone) {
  const std::string crowd =
      "box = [0.05, 0.05, 0.05]\nposition = [0, 0.025, 0]\n"
      "[[object]]\nname = 'near'\ncylinder = [0.02, 0.2]\nposition = [0.055, 0.1, 0]\n";
  for (const auto& [task, expected] :
       {std::pair{"move", 0.2 * unit_y}, {"pull", 0.1 * unit_z}, {"touch", Vec3{0.0}}}) {
    perform(crowd, task);
    EXPECT_LT(glm::distance(moved(), expected), 0.025) << task;
    EXPECT_LT(glm::length(moved("near")), 0.002) << task;
  }
}

TEST_F(Planner, FollowsTheUsersRowsAndNamedPartsAndGivesTheSamePlanTwice) {
  const std::string rules = scratch.write(
      "rules.csv", "task,action,part,why\nwield,precision,handle,\"my \"\"own\"\" row\"\n");
  const std::string rod =
      "box = [0.16, 0.03, 0.03]\nposition = [0, 0.015, 0]\n"
      "[[object.part]]\nname = 'handle'\nposition = [0.05, 0, 0]\nbox = [0.06, 0.04, 0.04]\n";
  const Json result = perform(rod, "wield", {"--rules", rules});
  EXPECT_THAT(result["why"].get<std::string>(), HasSubstr("my \"own\" row"));
  EXPECT_GT(position_in(trace.back()["right"]["joints"][5]).x, 0.01);
  const std::string first = contents_of(scratch / "motion");
  plan(rod, "wield", {"--rules", rules});
  EXPECT_TRUE(contents_of(scratch / "motion") == first);
}

TEST_F(Planner, SaysWhyWhenThereIsNoGraspAndKeepsTheOldRecording) {
  scratch.write("motion", "precious");
  const std::string block = "box = [0.05, 0.05, 0.05]\nposition = [0, 0.025, 0]\n";
  for (const auto& [keys, task, status, cause] : {std::tuple{"mass = 80", "move", 1, "weighs"},
                                                  {"friction = 0", "move", 1, "cannot move 'it'"},
                                                  {"motion = 'fixed'", "move", 1, "fixed"},
                                                  {"", "mvoe", 2, "did you mean 'move'"}}) {
    const Outcome outcome = plan(block + keys, task);
    EXPECT_EQ(outcome.status, status);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
  EXPECT_EQ(contents_of(scratch / "motion"), "precious");
}

TEST_F(Planner, ItsRecordingNamesTheSceneAndTheSettings) {
  const std::string soft = scratch.write("soft.toml", "[grip]\npad_stiffness = 15000\n");
  ASSERT_EQ(
      plan("box = [0.04, 0.04, 0.04]\nposition = [0, 0.02, 0]\n", "move", {"--settings", soft})
          .status,
      0);
  const auto trace_with = [&](Words flags) {
    flags.insert(flags.begin(), {"replay", scratch / "motion", "--trace", scratch / "trace"});
    EXPECT_EQ(run_prehend(flags).status, 0);
    return contents_of(scratch / "trace");
  };
  const std::string alone = trace_with({});
  EXPECT_TRUE(alone == trace_with({"--scene", scratch / "scene.toml", "--settings", soft}));
  EXPECT_FALSE(alone == trace_with({"--settings", scratch.write("usual.toml", "version = 1\n")}));
}

TEST_F(Planner, DoesNotRecordOverTheHandModel) {
  const std::string hand = scratch.write("motion", "precious");
  EXPECT_THAT(plan("sphere = 0.03\n", "move", {"--hand-model", hand}).err,
              HasSubstr("would be overwritten"));
  EXPECT_EQ(contents_of(hand), "precious");
}

TEST_F(Planner, PlansAFolderOneLineAModel) {
  std::filesystem::create_directory(scratch / "models");
  scratch.write("models/a \"brick\".obj",
                obj_text(std::vector{NamedMesh{"b", box_mesh(Vec3{0.04})}}));
  scratch.write("models/broken.obj", "nothing of use");
  const Outcome outcome =
      run_prehend({"plan", scratch / "models", "--record", scratch / "motions"});
  const std::vector<Json> lines = frames_of(scratch.write("lines", "\n" + outcome.out));
  ASSERT_EQ(lines.size(), 2U);
  EXPECT_EQ(lines[0]["model"], "a \"brick\".obj");
  EXPECT_TRUE(lines[1].contains("error"));
  run_prehend({"replay", scratch / "motions/a \"brick\".obj.jsonl", "--trace", scratch / "trace"});
  trace = frames_of(scratch / "trace");
  EXPECT_NEAR(moved("a \"brick\"").y, 0.2, 0.005);
}

}  // namespace
}  // namespace prehend
