#include <GLFW/glfw3.h>

#include <thread>

#include "console.hpp"
#include "headset.hpp"
#include "io/image_file.hpp"
#include "run_setup.hpp"

namespace prehend {
namespace {

/// The scene, the user's place in it and the mirror window, which outlive any loss of the headset.
class HeadsetRun {
 public:
  explicit HeadsetRun(const WindowOptions& options) : options_{options}, workbench_{options} {
    if (Window::can_open()) {
      mirror_.emplace(options.run.size[0], options.run.size[1]);
    }
  }

  /// Until the user or the runtime ends it. Throws `HeadsetLost`.
  void wear(const Runtime& runtime) {
    Headset headset{runtime, mirror_ ? &*mirror_ : nullptr, workbench_, user_, options_.run};
    while (!headset.session().has_exited()) {
      frames_ += headset.run_frame() ? 1 : 0;
      if (!is_ending_ && (wants_to_end() || frames_ == options_.frames)) {
        is_ending_ = true;
        keep_picture(headset);
        headset.session().request_exit();
      }
    }
    keep_picture(headset);
  }

  /// Waits a while for the headset to come back. None if the user has had enough.
  std::optional<Runtime> find_again() {
    constexpr int tries = 60;
    for (int attempt = 1; !is_ending_ && !wants_to_end(); ++attempt) {
      std::this_thread::sleep_for(std::chrono::milliseconds{250});
      try {
        return Runtime{};
      } catch (const Unavailable& failure) {
        if (attempt == tries) {
          workbench_.finish();
          throw Unavailable{std::string{"the headset did not come back: "} + failure.what()};
        }
      }
    }
    return std::nullopt;
  }

  void finish(std::optional<OutputFile>& screenshot) {
    workbench_.finish();
    if (screenshot && !picture_) {
      throw Unavailable{"the headset showed no frame, so there is no screenshot"};
    }
    if (screenshot) {
      screenshot->write(encode_png(*picture_));
      screenshot->commit();
    }
  }

 private:
  bool wants_to_end() {
    if (!mirror_) {
      return was_interrupted();
    }
    const WindowEvents events = mirror_->poll();
    for (const std::filesystem::path& file : events.dropped_files) {
      workbench_.add_model(file);
    }
    return was_interrupted() || mirror_->should_close() ||
           events.held_keys.contains(GLFW_KEY_ESCAPE);
  }

  void keep_picture(const Headset& headset) {
    if (options_.run.screenshot && !picture_) {
      picture_ = headset.screenshot();
    }
  }

  const WindowOptions& options_;
  Workbench workbench_;
  VrUser user_;
  std::optional<Window> mirror_;
  std::size_t frames_ = 0;
  bool is_ending_ = false;
  std::optional<Image> picture_;
};

}  // namespace

void run_headset(const WindowOptions& options) {
  std::optional<OutputFile> screenshot = open_screenshot(options);
  HeadsetRun headset_run{options};
  for (std::optional<Runtime> runtime{std::in_place}; runtime;) {
    try {
      headset_run.wear(*runtime);
      break;
    } catch (const HeadsetLost& loss) {
      report("warning", std::string{loss.what()} + "; waiting for it to come back");
    }
    runtime.reset();
    runtime = headset_run.find_again();
  }
  headset_run.finish(screenshot);
}

}  // namespace prehend
