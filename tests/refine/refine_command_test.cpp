#include <fmt/format.h>
#include <gmock/gmock.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <numeric>

#include "support/process.hpp"
#include "support/real_grasp.hpp"

namespace prehend {
namespace {

class RefineCommand : public testing::Test {
 protected:
  using Json = nlohmann::json;

  static Json truth_of(const RealGrasp& grasp) {
    return Json::parse(contents_of(grasp.recording().parent_path() / "truth.json"));
  }

  /// Puts the clip in the folder "takes", with the real object's path beside it.
  void add(const RealGrasp& grasp) {
    const std::string stem = "takes/" + grasp.name();
    std::filesystem::create_directories(scratch / "takes");
    std::filesystem::copy_file(grasp.recording(), scratch / (stem + ".jsonl"));
    std::string scene = contents_of(grasp.scene_file());
    scene.insert(scene.find("../"), grasp.scene_file().parent_path().string() + "/");
    scratch.write(stem + ".toml", scene);
    std::string trace;
    for (const Json truth = truth_of(grasp); const Json& row : truth["poses"]) {
      trace +=
          Json{{"t", row[0]}, {"objects", {{"object", Json(row.begin() + 1, row.end())}}}}.dump() +
          "\n";
    }
    scratch.write(stem + ".trace.jsonl", trace);
  }

  [[nodiscard]] Words one(const RealGrasp& grasp) const {
    const std::string stem = scratch / ("takes/" + grasp.name());
    return {"refine",       "--scene",
            stem + ".toml", stem + ".jsonl",
            "--follow",     stem + ".trace.jsonl",
            "-o",           scratch / "out.jsonl"};
  }

  /// By a plain replay: both where the real path ends, and where the recording does.
  [[nodiscard]] bool ends_right(const RealGrasp& grasp) const {
    run_prehend({"replay", scratch / "out.jsonl", "--scene", grasp.scene_file(), "--trace",
                 scratch / "trace"});
    const std::vector<Json> trace = frames_of(scratch / "trace");
    const Json truth = truth_of(grasp);
    const Json& last = truth["poses"].back();
    const Pose real = pose_in(Json(last.begin() + 1, last.end()));
    const Vec3 centre = position_in(truth["centre"]);
    const auto is_right = [&](const Json& frame) {
      const Pose pose = pose_in(frame["objects"]["object"]);
      return glm::distance(pose * centre, real * centre) < 0.02 &&
             std::abs(glm::dot(pose.rotation, glm::normalize(real.rotation))) >
                 std::cos(7.5 * degree);
    };
    return is_right(trace.back()) && is_right(trace.at(std::lround(90.0 * last[0].get<double>())));
  }

  /// Millimetres, for each tip in each frame.
  [[nodiscard]] std::vector<double> tip_changes(const RealGrasp& grasp) const {
    const std::vector<Json> before = frames_of(grasp.recording());
    const std::vector<Json> after = frames_of(scratch / "out.jsonl");
    const std::string side{name_of(grasp.side())};
    std::vector<double> changes;
    for (std::size_t i = 0; i < before.size(); ++i) {
      for (std::size_t tip = 5; tip < 26 && before[i].contains(side); tip += 5) {
        changes.push_back(1e3 * glm::distance(position_in(before[i][side]["joints"][tip]),
                                              position_in(after.at(i)[side]["joints"][tip])));
      }
    }
    return changes;
  }

  static RealGrasp clip(const std::string& name) {
    return RealGrasp{data_path("grasps/dexycb/" + name)};
  }

  Scratch scratch;
};

double share_point(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values.at(static_cast<std::size_t>(share * static_cast<double>(values.size() - 1)));
}

/// The median, the 90th percentile and the most.
std::string spread_of(const std::vector<double>& values) {
  return values.empty() ? "nothing"
                        : fmt::format("{:.2f} / {:.1f} / {:.1f}", share_point(values, 0.5),
                                      share_point(values, 0.9), share_point(values, 1.0));
}

TEST_F(RefineCommand, MendsRealPeoplesGrasps) {
  SKIP_WITHOUT_DATA();
  struct Tally {
    int clips = 0;
    int right = 0;
    std::vector<double> means;
    /// Of the clips that were changed.
    std::vector<double> changed_means;
    std::vector<double> largest;
    /// Over the clip's length.
    std::vector<double> times;
  };
  std::map<std::string, Tally> tallies;
  const std::vector<RealGrasp> grasps = real_grasps();
  for (std::size_t i = 0; i < grasps.size(); i += runs_sweeps() ? 1 : 33) {
    const RealGrasp& grasp = grasps[i];
    add(grasp);
    const auto start = std::chrono::steady_clock::now();
    const Outcome outcome = run_prehend(one(grasp));
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    Tally& tally = tallies[grasp.is_kept_aside() ? "kept_aside" : "tuned_on"];
    ++tally.clips;
    tally.times.push_back(time.count() / frames_of(grasp.recording()).back()["t"].get<double>());
    if (outcome.status != 0) {
      EXPECT_EQ(outcome.status, 1) << outcome.err;
      RecordProperty(grasp.name(), outcome.err.substr(outcome.err.rfind("error")));
      continue;
    }
    EXPECT_TRUE(ends_right(grasp)) << grasp.name();
    ++tally.right;
    const std::vector<double> changes = tip_changes(grasp);
    tally.means.push_back(std::reduce(changes.begin(), changes.end()) /
                          static_cast<double>(changes.size()));
    if (tally.means.back() > 0.0) {
      tally.changed_means.push_back(tally.means.back());
      tally.largest.push_back(share_point(changes, 1.0));
    }
    EXPECT_NEAR(Json::parse(outcome.out)["fingertip_change_mm"], tally.means.back(), 0.006);
  }
  for (const auto& [name, tally] : tallies) {
    RecordProperty(name, fmt::format("{} of {} end right; mean change {} mm; time over length {}; "
                                     "{} changed, with a mean of {} mm and a largest of {} mm",
                                     tally.right, tally.clips, spread_of(tally.means),
                                     spread_of(tally.times), tally.largest.size(),
                                     spread_of(tally.changed_means), spread_of(tally.largest)));
    EXPECT_GE(tally.right, 0.97 * tally.clips) << name;
    EXPECT_LT(share_point(tally.means, 0.5), 5.0) << name;
  }
}

TEST_F(RefineCommand, WithNoAnswerSaysWhereAndLeavesTheOutputAlone) {
  SKIP_WITHOUT_DATA();
  const RealGrasp grasp = clip("s01_left_foam_brick_2");
  add(grasp);
  const std::string scene = "takes/" + grasp.name() + ".toml";
  scratch.write(scene, contents_of(scratch / scene) + "friction = 0.0\n");
  scratch.write("out.jsonl", "precious");
  Words arguments = one(grasp);
  arguments.insert(arguments.end(), {"--budget", "0.2"});
  const Outcome outcome = run_prehend(arguments);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, testing::ContainsRegex("lost at t = [01]\\.[0-9]+ s, where 'object'"));
  EXPECT_EQ(outcome.out, "");
  EXPECT_EQ(contents_of(scratch / "out.jsonl"), "precious");
}

TEST_F(RefineCommand, NamesTheFaultInATraceAndSkipsPosesThatWereNotSeen) {
  scratch.write("take.jsonl",
                "{\"format\":\"hand-joints\",\"version\":1}\n{\"t\":0}\n{\"t\":0.1}\n");
  scratch.write("scene.toml", "gravity = [0, 0, 0]\n[[object]]\nname = 'NaN'\nsphere = 0.1\n");
  const auto refine = [&](const std::string& trace) {
    return run_prehend({"refine", scratch / "take.jsonl", "--scene", scratch / "scene.toml",
                        "--follow", scratch.write("real.jsonl", trace), "-o",
                        scratch / "out.jsonl"});
  };
  const std::string good = R"({"t":0.1,"objects":{"NaN":[0,0,0,0,0,0,1]}})"
                           "\n";
  EXPECT_EQ(refine(R"({"t":0,"objects":{"NaN":[NaN,0,0,0,0,0,1]}})"
                   "\n" +
                   good)
                .status,
            0);
  for (const auto& [line, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"({"t":0,"objects":{}})", "real.jsonl:2: time runs backwards"},
           {R"({"t":1,"objects":{"NaN":[0,0,0]}})", "must be 7 numbers"},
           {R"({"t":1,"objects":{"NaN":[0,0,0,0,0,0,0]}})", "quaternion"},
           {R"({"objects":{}})", "needs 't'"},
           {R"({"t":1})", "needs 'objects'"},
           {R"({"format":"hand-joints","version":1})", "a trace of the objects is needed"},
           {R"({"format":"prehend-trace","version":9})", "version 9"},
           {"1,2,3", "JSON"}}) {
    const Outcome outcome = refine(good + line + "\n");
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_THAT(outcome.err, testing::HasSubstr(cause));
  }
}

TEST_F(RefineCommand, KeepsTheSceneAndSettingsThatARecordingNamesAndRefusesAReset) {
  scratch.write("scene.toml", "[[object]]\nname = 'falling'\nsphere = 0.1\n");
  const std::string take =
      R"({"format":"hand-joints","version":2,"prehend_start":{"files":[{"path":"scene.toml"}],)"
      R"("settings":{"values":{"grip.strength":2}}}})"
      "\n{\"t\":0}\n{\"t\":0.2}\n";
  scratch.write("real.jsonl", R"({"t":0.2,"objects":{"falling":[0,-0.196,0,0,0,0,1]}})"
                              "\n"
                              R"({"t":9,"objects":{"falling":[0,5,0,0,0,0,1]}})");
  std::filesystem::create_directory(scratch / "elsewhere");
  const std::filesystem::path output = scratch / "elsewhere/out.jsonl";
  const Words words{"refine",   scratch.write("take.jsonl", take),
                    "--follow", scratch / "real.jsonl",
                    "-o",       output};
  const Outcome outcome = run_prehend(words);
  ASSERT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, testing::HasSubstr("runs from t = 0.2 to 9, but is followed only"));
  EXPECT_THAT(contents_of(output), testing::HasSubstr("grip.strength"));
  run_prehend({"replay", output, "--trace", scratch / "trace"});
  EXPECT_NEAR(frames_of(scratch / "trace").back()["objects"]["falling"][1], -0.196, 0.005);

  scratch.write("take.jsonl", take + R"({"t":1,"changes":[{"do":"reset"}]})"
                                     "\n");
  EXPECT_THAT(run_prehend(words).err, testing::HasSubstr("take.jsonl:4: there is a 'reset'"));
}

TEST_F(RefineCommand, GoesThroughAFolderPastFailuresAndOnAfterAKill) {
  SKIP_WITHOUT_DATA();
  for (const char* name :
       {"s01_left_foam_brick_2", "s02_left_foam_brick_2", "s04_left_foam_brick_2"}) {
    add(clip(name));
  }
  scratch.write("takes/broken.jsonl", "nonsense\n");
  const Words folder{"refine", scratch / "takes", "-o", scratch / "mended"};
  const std::filesystem::path first = scratch / "mended/s01_left_foam_brick_2.jsonl";
  {
    Process killed{prehend_command(folder)};
    wait_until([&] { return killed.out_so_far().find("s01") != std::string::npos; },
               "the first clip");
    killed.signal(SIGKILL);
    killed.wait();
  }
  const auto written = std::filesystem::last_write_time(first);
  const Outcome resumed = run_prehend(folder);
  EXPECT_EQ(resumed.status, 1);
  EXPECT_THAT(resumed.out,
              testing::ContainsRegex("broken.*error.*s01.*change.*s02.*change.*s04.*change"));
  EXPECT_THAT(resumed.err, testing::HasSubstr("1 of the 4"));
  EXPECT_EQ(std::filesystem::last_write_time(first), written);

  ASSERT_EQ(run_prehend(one(clip("s02_left_foam_brick_2"))).status, 0);
  EXPECT_EQ(contents_of(scratch / "mended/s02_left_foam_brick_2.jsonl"),
            contents_of(scratch / "out.jsonl"));
  // What has changed since is done again.
  const std::string scene = "takes/s01_left_foam_brick_2.toml";
  scratch.write(scene, contents_of(scratch / scene) + "friction = 0.9\n");
  run_prehend(folder);
  EXPECT_NE(std::filesystem::last_write_time(first), written);
}

}  // namespace
}  // namespace prehend
