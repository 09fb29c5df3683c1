#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "export/obj_file.hpp"
#include "io/recording.hpp"
#include "props/built_in_models.hpp"
#include "support/process.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

using testing::HasSubstr;

class Commands : public testing::Test {
 protected:
  Commands() {
    std::string text = recording_header();
    for (const auto& [time, height, curl] :
         {std::tuple{10.0, 0.06, 0.0}, {10.6, 0.06, 1.0}, {11.0, 0.06, 1.0}, {12.0, 0.26, 1.0}}) {
      text +=
          recording_line({time, {{}, curled(upright_wrist(Side::right, unit_y * height), curl)}});
    }
    recording = scratch.write("lift.jsonl", text);
  }

  Scratch scratch;
  std::string recording;
  std::string scene = scratch.write("scene.toml", R"(
    [[object]]
    name = "table"
    box = [1, 0.04, 1]
    position = [0, -0.02, 0]
    motion = "fixed"
    [[object]]
    name = "a \"can\"\nv 1 2 3"
    cylinder = [0.03, 0.12]
    position = [-0.052, 0.06, -0.085])");
};

TEST_F(Commands, ReplayLiftsACanAndWritesTheSameTraceTwice) {
  const Outcome outcome =
      run_prehend({"replay", recording, "--scene", scene, "--trace", scratch / "a"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto summary = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(summary["frames"], 181);
  EXPECT_GE(summary["step_us"]["p99"], summary["step_us"]["median"]);
  run_prehend({"replay", recording, "--scene", scene, "--trace", scratch / "b"});
  EXPECT_EQ(contents_of(scratch / "a"), contents_of(scratch / "b"));
  EXPECT_TRUE(
      contents_of(scratch / "a").starts_with("{\"format\":\"prehend-trace\",\"version\":1}\n"));

  const auto frames = frames_of(scratch / "a");
  const std::string name = "a \"can\"\nv 1 2 3";
  ASSERT_EQ(frames.size(), 181U);
  EXPECT_EQ(frames.front()["t"], 10.0);
  EXPECT_EQ(position_in(frames.front()["objects"][name]).y, 0.06);
  EXPECT_NEAR(position_in(frames.back()["objects"][name]).y, 0.26, 0.008);
  EXPECT_EQ(frames.back()["right"]["holding"][0], name);
  EXPECT_EQ(frames.back()["right"]["joints"].size(), 26U);
  EXPECT_FALSE(frames.back().contains("left"));
}

TEST_F(Commands, ReplayExportsAndScreenshotsWithNoDisplay) {
  const Outcome outcome =
      run_prehend({"replay", recording, "--scene", scene, "--export", scratch / "last.obj",
                   "--screenshot", scratch / "last.png", "--size", "320,200", "--validate"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
  const std::string obj = contents_of(scratch / "last.obj");
  EXPECT_THAT(obj, HasSubstr("\no a \"can\"_v 1 2 3\n"));
  EXPECT_THAT(obj, HasSubstr("\no hand_right\n"));
  const Image image = image_of(scratch / "last.png");
  EXPECT_EQ(image.width, 320);
  EXPECT_GT(find_patch(image, [](int r, int, int b) { return r > 190 && r > b + 30; }).pixels, 300);
}

TEST_F(Commands, ABadRecordingExitsWithTwoAndLeavesTheOldTrace) {
  const std::string bad = scratch.write("bad.jsonl", contents_of(recording) + "{\"t\":1}\n");
  const Outcome outcome =
      run_prehend({"replay", bad, "--trace", scratch.write("trace", "precious")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("bad.jsonl:6: time runs backwards"));
  EXPECT_EQ(contents_of(scratch / "trace"), "precious");
}

TEST_F(Commands, BadUsageExitsWithTwoAndWhatCannotBeDoneWithOne) {
  for (const Words& arguments :
       {Words{"replay"}, Words{"--frames", "0"}, Words{"repaly", recording},
        Words{"replay", recording, "--trace", recording},
        Words{"decompose", scene, "-o", scratch / "x.obj"}}) {
    EXPECT_EQ(run_prehend(arguments).status, 2) << arguments[0];
  }
  const Outcome headless = run_prehend({scene});
  EXPECT_EQ(headless.status, 1);
  EXPECT_THAT(headless.err, HasSubstr("no display"));
  const Words no_driver{"VK_ICD_FILENAMES=" + (scratch / "none.json").string()};
  EXPECT_EQ(run_prehend({"replay", recording}, no_driver).status, 0);
  EXPECT_EQ(run_prehend({"replay", recording, "--screenshot", scratch / "x.png"}, no_driver).status,
            1);
}

TEST_F(Commands, ASlipOnTheCommandLineGetsItsCure) {
  for (const auto& [arguments, cure] : std::vector<std::pair<Words, std::string>>{
           {{"gallery"}, "--demo"},
           {{"--size", "960x600"}, "put commas"},
           {{"--camera", "30,20", scene}, "no display"},
           {{"plan", "--demo", "table"}, "mug"},
           {{"plan", "--demo", "workbench", "--task", "turn", "back"}, "quote"},
           {{"replay", recording, "--export", scratch / "last.fbx"}, "written as .obj"}}) {
    EXPECT_THAT(run_prehend(arguments).err, HasSubstr(cure));
  }
}

TEST_F(Commands, DecomposeWritesOneObjectForEachPieceAndShowsProgress) {
  const std::string mug =
      scratch.write("mug.obj", obj_text(std::vector{NamedMesh{"mug", make_mug()}}));
  const Outcome outcome = run_prehend({"decompose", mug, "-o", scratch / "pieces.obj"},
                                      {"XDG_CACHE_HOME=" + (scratch / "cache").string()});
  ASSERT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("100%"));
  const std::string obj = contents_of(scratch / "pieces.obj");
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["pieces"], std::count(obj.begin(), obj.end(), 'o'));
}

}  // namespace
}  // namespace prehend
