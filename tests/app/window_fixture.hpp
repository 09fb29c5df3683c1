#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/virtual_display.hpp"

namespace prehend {

/// The real program in a real window, worked as a user would. It waits on the simulation's own
/// clock, as the recording shows it, and so does not depend on the machine's speed.
class Window : public testing::Test {
 protected:
  void open(Words arguments = {}, Words environment = {}) {
    environment.push_back(display.variable());
    arguments.insert(arguments.end(),
                     {"--size", "800,500", "--record", scratch / "recording", "--trace",
                      scratch / "trace", "--settings", scratch / "settings.toml"});
    program.emplace(prehend_command(arguments), environment);
    display.xdotool({"windowfocus", display.window()});
    let_pass(0.3);
  }

  /// Where the demo's can is in the window.
  Patch find_can() {
    run_prehend({"--size", "800,500", "--frames", "1", "--screenshot", scratch / "first.png"},
                {display.variable()});
    const Patch can = find_patch(image_of(scratch / "first.png"), [](int r, int g, int b) {
      return r > 140 && r > 2 * g && g > 2 * b;
    });
    EXPECT_GT(can.pixels, 100);
    return can;
  }

  void let_pass(double seconds) {
    const auto steps = [&] {
      const std::string text = contents_of(scratch / "recording");
      return static_cast<double>(std::count(text.begin(), text.end(), '\n'));
    };
    const double end = steps() + 90.0 * seconds;
    wait_until([&] { return steps() >= end; }, "the simulation has run: " + program->err_so_far());
  }

  /// In the trace, which has not its own name until the run ends.
  [[nodiscard]] bool is_traced(const std::string& text) const {
    const std::filesystem::directory_iterator files{scratch / "."};
    return std::any_of(begin(files), end(files), [&](const std::filesystem::path& file) {
      return file.filename().string().starts_with("trace") &&
             contents_of(file).find(text) != std::string::npos;
    });
  }

  void point(double x, double y, double seconds = 0.6) {
    display.xdotool({"mousemove", "--window", display.window(), std::to_string(std::lround(x)),
                     std::to_string(std::lround(y))});
    let_pass(seconds);
  }

  /// `seconds` pass after each of its three parts. A frame has at most 0.25 of them.
  void click(double x, double y, double seconds = 0.6) {
    point(x, y, seconds);
    display.xdotool({"mousedown", "1"});
    let_pass(seconds);
    display.xdotool({"mouseup", "1"});
    let_pass(seconds);
  }

  /// They start folded in a window as small as this.
  void unfold_settings() { click(514, 21); }

  /// Returns the trace's last frame.
  nlohmann::json close() {
    display.xdotool({"key", "Escape"});
    const Outcome outcome = program->wait();
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, testing::Not(testing::HasSubstr("validation")));
    return frames_of(scratch / "trace").back();
  }

  Scratch scratch;
  VirtualDisplay display;
  std::optional<Process> program;
};

}  // namespace prehend
