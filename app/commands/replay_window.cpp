#include "commands/replay_window.hpp"

#include <GLFW/glfw3.h>

#include <future>
#include <utility>

#include "commands/sound_track.hpp"
#include "desktop/step_clock.hpp"
#include "desktop/timeline_panel.hpp"
#include "desktop/viewer.hpp"
#include "panels/contact_map_legend.hpp"
#include "panels/widgets.hpp"
#include "session/console.hpp"
#include "session/run_setup.hpp"

namespace prehend {
namespace {

class ReplayWindow {
 public:
  ReplayWindow(const ReplayOptions& options, double volume, const Timeline& timeline)
      : options_{options.run},
        timeline_{timeline},
        viewer_{options.run},
        playhead_{timeline},
        panel_{options.is_paused},
        preferences_{flagged_preferences(options.run)} {
    if (!options.sound) {
      sound_.emplace(std::nullopt, options.run, volume);
    }
  }

  /// False once it is to close.
  bool run_frame(bool is_whole) {
    const WindowEvents events = viewer_.begin_frame();
    clock_.tick();
    panel_.update(timeline_, is_whole, events, clock_.frame_seconds(), preferences_);
    const auto is_pressed = [&](int key) {
      return std::count(events.pressed_keys.begin(), events.pressed_keys.end(), key) > 0;
    };
    preferences_.show_contact_map ^= is_pressed(GLFW_KEY_M);
    if (preferences_.show_contact_map) {
      ImGui::SetNextWindowPos({10.0F, 10.0F});
      ImGui::Begin("Legend", nullptr, caption_flags);
      show_contact_map_legend();
      ImGui::End();
    }
    follow_panel();
    draw(events);
    return !panel_.is_over() && !is_pressed(GLFW_KEY_ESCAPE) && !viewer_.window().should_close();
  }

 private:
  [[nodiscard]] const Simulation& simulation() const { return playhead_.run().simulation(); }

  /// A far step of a heavy scene is reached over several frames, so that the window stays alive.
  void follow_panel() {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds{150};
    const auto target = static_cast<std::size_t>(std::ceil(panel_.position()));
    const bool is_aloud = sound_ && panel_.plays_at_own_speed();
    if (sound_ && !is_aloud) {
      sound_->mute();
    }
    while (playhead_.step() != target && std::chrono::steady_clock::now() < deadline) {
      previous_ = capture(simulation());
      const std::optional<InputFrame> frame = playhead_.move_toward(target);
      if (!frame) {
        previous_ = {};
      } else if (is_aloud) {
        sound_->add(simulation(), *frame);
      }
    }
  }

  void draw(const WindowEvents& events) {
    if (const std::optional<std::size_t> scene = playhead_.run().applier().scene();
        std::exchange(scene_, scene) != scene || !camera_) {
      camera_ = first_camera(simulation(), options_);
      // The panel covers the foot of the picture.
      const double covered =
          std::min(15.0 * ImGui::GetFontSize() / ImGui::GetIO().DisplaySize.y, 0.5);
      const Eye eye = camera_->eye(viewer_.aspect());
      camera_->focus -= covered * eye.up * camera_->distance * (eye.pose.rotation * unit_y);
    }
    steer_camera(*camera_, events, clock_.frame_seconds());
    const double behind = static_cast<double>(playhead_.step()) - panel_.position();
    viewer_.draw(simulation().scene(),
                 interpolate(previous_, capture(simulation(), preferences_.show_contacts),
                             std::clamp(1.0 - behind, 0.0, 1.0)),
                 *camera_, view_options_of(preferences_, playhead_.run()), preferences_);
  }

  const RunOptions& options_;
  const Timeline& timeline_;
  Viewer viewer_;
  Playhead playhead_;
  TimelinePanel panel_;
  Preferences preferences_;
  std::optional<SoundTrack> sound_;
  std::optional<OrbitCamera> camera_;
  std::optional<std::size_t> scene_;
  FrameState previous_;
  StepClock clock_;
};

}  // namespace

void watch_replay(const ReplayOptions& options, double volume,
                  const std::function<bool(Timeline&)>& run_step) {
  Timeline timeline;
  run_step(timeline);
  auto window = std::make_unique<ReplayWindow>(options, volume, timeline);
  std::atomic<bool> has_failed = false;
  std::future<void> running = std::async(std::launch::async, [&] {
    while (!has_failed && run_step(timeline)) {
    }
  });
  try {
    do {
      stop_if_interrupted();
      if (running.valid() &&
          running.wait_for(std::chrono::seconds{0}) == std::future_status::ready) {
        running.get();
      }
    } while (window->run_frame(!running.valid()));
  } catch (...) {
    has_failed = true;
    throw;
  }
  window.reset();
  if (running.valid()) {
    running.get();
  }
}

}  // namespace prehend
