#include "app/window_fixture.hpp"
#include "export/obj_file.hpp"
#include "io/recording.hpp"
#include "mesh/primitives.hpp"

namespace prehend {
namespace {

TEST_F(Window, ARecordingOfResetsUndoingModelsScenesAndSettingsReplaysToTheSameTrace) {
  const std::string scene = scratch.write("scene.toml", R"([[object]]
    name = "loaf"
    box = [0.1, 0.04, 0.05]
    position = [0, 0.77, -0.4]
    [[object]]
    box = [1, 0.04, 1]
    position = [0, 0.73, -0.4]
    motion = "fixed"
    [[object]]
    box = [0.002, 0.02, 0.3]
    position = [0.01, 0.81, -0.4]
    motion = "kinematic"
    velocity = [0, -0.2, 0]
    tool = { type = "blade", handle = [0, -0.01, 0.15], tip = [0, -0.01, -0.15] })");
  scratch.write("settings.toml", "[coupling]\nstiffness = 3000");
  open({scene});
  const auto wait_for = [&](const std::string& text) {
    wait_until([&] { return contents_of(scratch / "recording").find(text) != std::string::npos; },
               "the recording has " + text);
  };
  wait_until([&] { return is_traced("loaf_2"); }, "the loaf is cut");
  EXPECT_THAT(contents_of(scratch / "recording"),
              testing::StartsWith(R"({"format":"hand-joints","version":1)"));
  display.xdotool({"key", "z"});
  wait_for("undo");
  display.drop(
      scratch.write("brick.obj", obj_text(std::vector{NamedMesh{"b", box_mesh(Vec3{0.04})}})));
  wait_for("add model");
  display.xdotool({"key", "BackSpace"});
  const auto press = [&](double x, double y) { click(x, y, 0.3); };
  unfold_settings();
  press(690, 53);
  wait_for("\"do\":\"settings\"");
  press(560, 80);
  press(560, 126);
  wait_for("skinning");
  press(696, 80);
  wait_for("\"do\":\"avatar\"");
  point(300, 300, 0.3);
  close();
  EXPECT_THAT(contents_of(scratch / "recording"),
              testing::AllOf(testing::StartsWith(R"({"format":"hand-joints","version":2)"),
                             testing::HasSubstr("reset")));
  const Outcome outcome =
      run_prehend({"replay", scratch / "recording", "--trace", scratch / "replayed"});
  EXPECT_EQ(outcome.err, "");
  EXPECT_TRUE(contents_of(scratch / "replayed") == contents_of(scratch / "trace"));
}

TEST_F(Window, TheTimelineScrubsStepsAndPlays) {
  const std::string scene = scratch.write(
      "scene.toml",
      "gravity = [0, 0, 0]\n[[object]]\nsphere = 0.02\ncolor = [0, 1, 0]\nvelocity = [0.4, 0, 0]");
  program.emplace(
      prehend_command({"replay", scratch.write("in", recording_header() + "{\"t\":0}\n{\"t\":1}\n"),
                       "--scene", scene, "--window", "--paused", "--size", "800,500", "--camera",
                       "0,0,1.2", "--validate"}),
      Words{display.variable()});
  display.xdotool({"windowfocus", display.window()});
  const auto ball = [&] {
    return find_patch(display.picture(),
                      [](int r, int g, int b) { return g > 120 && g > 3 * r && g > 3 * b; });
  };
  wait_until([&] { return ball().pixels > 100; }, "the ball is shown");
  const double start = ball().x;
  display.xdotool({"key", "space"});
  wait_until([&] { return ball().x > start + 100.0; }, "it plays");
  const auto wait_at = [&](double x, double within, const std::string& what) {
    wait_until([&] { return std::abs(ball().x - x) < within; }, what);
  };
  display.xdotool({"key", "Home"});
  wait_at(start, 0.1, "it is back at the start");
  display.xdotool({"key", "End"});
  wait_until([&] { return ball().x > start + 100.0; }, "it is at the end");
  const double end = ball().x;
  const double step = (end - start) / 90.0;
  display.xdotool({"key", "comma", "comma", "comma", "period"});
  wait_at(end - 2.0 * step, 0.3 * step, "it has stepped back twice");
  // The plot runs from x = 64 to 788.
  display.xdotool({"mousemove", "--window", display.window(), "426", "400", "mousedown", "1"});
  wait_at(start + 45.0 * step, 1.5 * step, "it is in the middle");
  display.xdotool({"mousemove", "--window", display.window(), "245", "400"});
  wait_at(start + 22.5 * step, 1.5 * step, "it is dragged to a quarter");
  display.xdotool({"mouseup", "1", "key", "Escape"});
  const Outcome outcome = program->wait();
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["frames"], 91);
}

TEST_F(Window, TheContactMapShowsWhereACanWasHeldUntilAReset) {
  const std::string scene = scratch.write("scene.toml", R"([[object]]
    cylinder = [0.033, 0.115]
    position = [0, 0.8075, -0.38]
    color = [0, 0, 1]
    [[object]]
    box = [1, 0.04, 1]
    position = [0, 0.73, -0.4]
    color = [0.2, 0.2, 0.2]
    motion = "fixed")");
  scratch.write("settings.toml", "[window]\nshow_hint = false");
  open({scene, "--camera", "0,30,0.6", "--hand-look", "glove", "--validate"});
  const auto marks = [&] {
    Image picture = display.picture();
    picture.pixels.resize(std::size_t{4} * picture.width *
                          (picture.height = 400));  // The legend is below.
    return find_patch(picture,
                      [](int r, int g, int b) { return r > 150 && r > g + 50 && r > b + 50; });
  };
  display.xdotool({"key", "m"});
  const Patch can = find_patch(
      display.picture(), [](int r, int g, int b) { return b > 120 && b > 4 * r && b > 4 * g; });
  point(can.x, can.y);
  EXPECT_EQ(marks().pixels, 0);
  display.xdotool({"mousedown", "1"});
  wait_until([&] { return is_traced("\"holding\":[\"object"); }, "the can is held");
  let_pass(0.3);
  display.xdotool({"mouseup", "1"});
  wait_until([&] { return marks().pixels > 40; }, "the marks show");
  display.xdotool({"key", "BackSpace"});
  wait_until([&] { return marks().pixels == 0; }, "the marks are gone");
  close();
}

}  // namespace
}  // namespace prehend
