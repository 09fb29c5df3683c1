#pragma once

#include "input/resampler.hpp"
#include "render/swapchain.hpp"
#include "vr_panel.hpp"
#include "window.hpp"
#include "xr/headset_input.hpp"
#include "xr/headset_layer.hpp"

namespace prehend {

/// One spell in the headset, with all that must be made anew if it is lost.
class Headset {
 public:
  /// `mirror` may be null. Throws `Unavailable`.
  Headset(const Runtime& runtime, const Window* mirror, Workbench& workbench, VrUser& user,
          const RunOptions& options);
  Headset(const Headset&) = delete;
  Headset& operator=(const Headset&) = delete;
  ~Headset() { device_.wait_idle(); }

  /// Handles events and, if the session is running, one frame. Returns whether it drew one. Throws
  /// `HeadsetLost`.
  bool run_frame();

  [[nodiscard]] HeadsetSession& session() { return session_; }
  /// The last frame's two eyes side by side, if one was drawn.
  [[nodiscard]] std::optional<Image> screenshot() const;

 private:
  /// Returns how far through the last step the display time lies.
  double simulate(XrTime time);
  void obey(Command command);
  void draw(const std::array<XrView, 2>& views, double fraction);
  [[nodiscard]] ViewOptions view_options() const;

  const Window* mirror_;
  Workbench& workbench_;
  VrUser& user_;
  Device device_;
  HeadsetSession session_;
  HeadsetInput input_;
  FrameRing ring_;
  SceneView view_;
  std::optional<ScenePass> pass_;
  HeadsetLayer layer_;
  std::optional<Swapchain> swapchain_;
  VrPanel panel_;
  bool has_drawn_ = false;
  std::size_t scene_ = workbench_.scenes().current();

  Resampler resampler_;
  std::optional<XrTime> last_time_;
  /// Seconds since the first frame, without stalls.
  double clock_ = 0.0;
  std::size_t steps_ = 0;
  /// A move of the user's that no step has yet been told of.
  std::optional<Pose> carried_;
};

}  // namespace prehend
