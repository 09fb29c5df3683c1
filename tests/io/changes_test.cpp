#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "io/recording.hpp"
#include "prehend/recording.hpp"
#include "support/process.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

class RecordedChanges : public testing::Test {
 protected:
  /// A recording of ten frames a second, each with one list of changes.
  std::filesystem::path recording_of(const Words& changes) {
    std::string text =
        R"({"format":"hand-joints","version":2,"prehend_start":{"files":[{"path":"scene.toml"}]}})";
    for (std::size_t i = 0; i < changes.size(); ++i) {
      text += "\n{\"t\":" + std::to_string(0.1 * static_cast<double>(i)) + ",\"changes\":[" +
              changes[i] + "]}";
    }
    return scratch.write("recording", text + "\n");
  }

  /// As a user's program would.
  static Simulation played(const std::filesystem::path& file) {
    Playback playback{file};
    Simulation simulation = playback.first_simulation();
    for (bool is_first = true; const std::optional<InputFrame> frame = playback.next();
         is_first = false) {
      playback.make_changes(simulation);
      simulation.set_input(*frame);
      if (!is_first) {
        simulation.step();
      }
    }
    EXPECT_EQ(playback.warning(), "");
    return simulation;
  }

  double drift_after(const Words& changes) {
    const Simulation simulation = played(recording_of(changes));
    return simulation.object_pose(simulation.find_object("NaN")).position.x;
  }

  Scratch scratch;
  std::filesystem::path scene = scratch.write("scene.toml", R"(gravity = [0, 0, 0]
    [[object]]
    name = "NaN"
    sphere = 0.02
    motion = "kinematic"
    velocity = [0.9, 0, 0]
    [[object]]
    name = "bar"
    model = "bar"
    motion = "fixed"
    position = [0, 1, 0])");
};

// The ball drifts 1 cm a step, and a change comes just before its frame's step.
TEST_F(RecordedChanges, EachIsMadeAtItsTime) {
  EXPECT_NEAR(drift_after({"", "", "", ""}), 0.27, 1e-9);
  EXPECT_NEAR(drift_after({"", "", R"({"do":"reset"})", ""}), 0.10, 1e-9);
  EXPECT_NEAR(drift_after({"", R"({"do":"put back","object":"NaN"})", "", ""}), 0.19, 1e-9);
  EXPECT_NEAR(drift_after({"", R"({"do":"halt","object":"NaN"})", "", ""}), 0.08, 1e-9);
  EXPECT_NEAR(drift_after({"", R"({"do":"keep moment"})", "", R"({"do":"go back"})"}), 0.09, 1e-9);
  EXPECT_NEAR(drift_after({"", R"({"do":"scene","demo":"skinning"})", R"({"do":"scene"})", ""}),
              0.18, 1e-9);
}

TEST_F(RecordedChanges, WhatIsWrittenIsReadBackToTheBitAndOnlyThenIsTheFileOfVersionTwo) {
  SimulationSettings settings;
  settings.grip.strength = 1.0 / 3.0;
  RecordingWriter writer{scratch / "out", {{{{scene}}}, difference({}, settings)}};
  const auto version = [&] {
    const std::string text = contents_of(scratch / "out");
    return nlohmann::json::parse(text.substr(0, text.find('\n')))["version"];
  };
  writer.add(InputFrame{});
  EXPECT_EQ(version(), 1);
  SimulationSettings later = settings;
  later.materials.between(Material::stone, Material::skin).friction = 0.1 + 0.2;
  later.poses = {{"an \"Infinity\"\n", {1e-17}}};
  const AnimationState playing{1,   false, 2.0 / 3.0, Interpolation::linear, SkinningMethod::qb,
                               true};
  for (const Change& change : std::vector<Change>{
           difference(settings, later), ObjectAction{ObjectAction::Kind::new_animation, "bar"},
           AnimationChange{"bar", playing},
           BoneChange{"bar", 1, BoneAdjustment{{0.1, 0.7, -1.0 / 7.0}, 1.1}}}) {
    writer.add(change);
  }
  writer.add(InputFrame{1.0 / 90.0});
  EXPECT_EQ(version(), 2);

  const Simulation simulation = played(scratch / "out");
  EXPECT_EQ(simulation.settings().grip.strength, 1.0 / 3.0);
  EXPECT_EQ(simulation.settings().materials.between(Material::skin, Material::stone).friction,
            0.1 + 0.2);
  EXPECT_EQ(simulation.settings().poses.at(0).name, later.poses[0].name);
  EXPECT_EQ(simulation.settings().poses.at(0).angles, later.poses[0].angles);
  EXPECT_EQ(simulation.character(1)->playing, playing);
  EXPECT_EQ(simulation.character(1)->bones.at(1).adjustment.value().turn.z, -1.0 / 7.0);
}

TEST_F(RecordedChanges, AProgramThatPassesOverThemIsWarned) {
  const std::filesystem::path file = recording_of({"", R"({"do":"undo"})"});
  Playback playback{file};
  while (playback.next()) {
  }
  EXPECT_THAT(playback.warning(), testing::HasSubstr("not made"));
}

TEST_F(RecordedChanges, ABadOneIsNamedWithItsLine) {
  for (const auto& [change, cause] : std::vector<std::pair<std::string, std::string>>{
           {R"("reset")", "must be a JSON object"},
           {R"({"do":"rest"})", "did you mean 'reset'"},
           {R"({"do":"toss"})", "needs 'object'"},
           {R"({"do":"toss","object":"baar"})", "did you mean 'bar'"},
           {R"({"do":"toss","object":"bar"})", "only a simulated object"},
           {R"({"do":"go back"})", "'keep moment' must come first"},
           {R"({"do":"scene","demo":"tabel"})", "did you mean 'table'"},
           {R"({"do":"adjust bone","object":"bar","bone":-1})", "a whole number"},
           {R"({"do":"settings","values":{"grip.strenght":1}})", "did you mean 'grip.strength'"},
           {R"({"do":"settings","values":{"grip.strength":1e9}})", "strength"},
           {R"({"do":"add model","file":{"path":"no.obj"},"name":"a","position":[0,0]})",
            "3 numbers"},
           {R"({"do":"add model","file":{"path":"no.obj"},"name":"a","position":[0,0,0]})",
            "no.obj: the recording needs this file"}}) {
    const std::filesystem::path file = recording_of({"", change});
    EXPECT_THAT(refusal_of([&] { played(file); }),
                testing::AllOf(testing::HasSubstr("recording:3: "), testing::HasSubstr(cause)));
  }
}

TEST_F(RecordedChanges, AMovedRecordingFindsItsFilesAndSaysIfOneHasChanged) {
  create_directories(scratch / "a/deep");
  RecordingWriter{scratch / "a/deep/out", {{{{scratch.write("a/scene.toml", contents_of(scene))}}}}}
      .add(InputFrame{});
  const auto complaint = [&](const std::string& file) {
    return run_prehend({"replay", scratch / file}).err;
  };
  copy(scratch / "a/deep/out", scratch / "alone");
  scratch.write("scene.toml", "another scene of that name");
  EXPECT_EQ(complaint("alone"), "");
  rename(scratch / "a", scratch / "b");
  EXPECT_EQ(complaint("b/deep/out"), "");
  scratch.write("b/scene.toml", "");
  EXPECT_THAT(complaint("b/deep/out"),
              testing::HasSubstr("scene.toml has changed since it was recorded"));
  remove(scratch / "b/scene.toml");
  EXPECT_THAT(complaint("b/deep/out"), testing::HasSubstr("put it beside the recording"));
  EXPECT_EQ(run_prehend({"replay", scratch / "b/deep/out", "--demo", "skinning"}).err, "");
}

}  // namespace
}  // namespace prehend
