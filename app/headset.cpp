#include "headset.hpp"

#include <thread>

#include "physics/body.hpp"
#include "run_setup.hpp"

namespace prehend {
namespace {

DeviceRequest headset_request(const Runtime& runtime, const Window* mirror,
                              const RunOptions& options) {
  const DeviceRequest request = runtime.for_headset(device_request(options));
  return mirror != nullptr ? mirror->presenting(request) : request;
}

/// A software rasteriser gets a picture small enough to draw several times a second.
PictureFormat picture_format(const Device& device, VkExtent2D extent, bool antialias) {
  while (device.is_software() && extent.width * extent.height > 400'000) {
    extent = {extent.width * 3 / 4, extent.height * 3 / 4};
  }
  return {extent, 2, antialias, live_shadow_size(device)};
}

/// A jolt in N·s as the strength of a pulse: from a fingertip's tap to a hammer's blow.
double pulse_for(double jolt) {
  constexpr double faintest = 0.004;
  return jolt < faintest ? 0.0 : std::min(std::sqrt(jolt / 0.4), 1.0);
}

}  // namespace

Headset::Headset(const Runtime& runtime, const Window* mirror, Workbench& workbench, VrUser& user,
                 const RunOptions& options)
    : mirror_{mirror},
      workbench_{workbench},
      user_{user},
      device_{headset_request(runtime, mirror, options)},
      session_{runtime, device_},
      input_{runtime, session_},
      ring_{device_},
      view_{device_},
      pass_{std::in_place, device_,
            picture_format(device_, runtime.eye_extent(),
                           workbench.settings().preferences.antialias)},
      layer_{runtime, session_, device_, *pass_},
      panel_{device_} {
  if (mirror != nullptr) {
    swapchain_.emplace(device_, Swapchain::Pace::unthrottled);
  }
}

// The steps run up to the display time or just past it, on input that is carried on that far.
double Headset::simulate(XrTime time) {
  constexpr double longest_frame = 0.25;
  const double seconds =
      std::clamp(1e-9 * static_cast<double>(time - last_time_.value_or(time)), 0.0, longest_frame);
  last_time_ = time;
  clock_ += seconds;
  if (session_.take_recentring(time)) {
    user_.recentre();
  }
  VrReadings readings = input_.read(time);
  workbench_.begin_frame(seconds);
  workbench_.gloves().dress(readings);
  InputFrame sample = user_.update(readings, workbench_.simulation(), seconds);
  sample.time = clock_;
  resampler_.add(sample);
  if (sample.carried) {
    carried_ = *sample.carried * carried_.value_or(Pose{});
  }

  const auto time_of = [](std::size_t step) { return static_cast<double>(step) * frame_time; };
  PerSide<double> jolts;
  // A move is shown at once, so it cannot wait for a step to fall due.
  while (time_of(steps_) - frame_time < clock_ - same_moment || carried_) {
    InputFrame frame = resampler_.at(time_of(steps_++));
    frame.carried = std::exchange(carried_, std::nullopt);
    workbench_.step(frame);
    for (const Side side : both_sides) {
      jolts[side] += workbench_.simulation().hand(side).value_or(HandState{}).jolt;
    }
  }
  for (const Side side : both_sides) {
    if (pulse_for(jolts[side]) > 0.0 && session_.is_focused()) {
      input_.pulse(side, pulse_for(jolts[side]));
    }
  }
  panel_.update(workbench_, user_, seconds);
  for (const Command command : workbench_.end_frame(seconds)) {
    obey(command);
  }
  if (std::exchange(scene_, workbench_.scenes().current()) != workbench_.scenes().current()) {
    user_.start_again();
  }
  return std::clamp(2.0 - (time_of(steps_) - clock_) / frame_time, 0.0, 1.0);
}

void Headset::obey(Command command) {
  if (command == Command::panel) {
    user_.toggle_panel();
  } else if (command == Command::recentre) {
    user_.recentre();
  } else if (command == Command::teleport) {
    user_.aim_teleport();
  } else {
    user_.snap_turn(command == Command::turn_left ? Side::left : Side::right);
  }
}

ViewOptions Headset::view_options() const {
  ViewOptions options = workbench_.view_options();
  options.is_first_person = true;
  if (const std::optional<PanelTouch>& touch = user_.touch()) {
    const glm::vec3 color =
        touch->is_pressed ? glm::vec3{1.0F, 0.6F, 0.1F} : glm::vec3{0.5F, 0.7F, 1.0F};
    options.marks.markers.push_back({touch->beam, 0.7 * millimetre, color});
    options.marks.markers.push_back({{touch->beam.end, touch->beam.end}, 3.0 * millimetre, color});
  }
  const auto& [points, lands] = user_.arc();
  const glm::vec3 color = lands ? glm::vec3{0.15F, 0.8F, 0.4F} : glm::vec3{0.8F, 0.15F, 0.1F};
  for (std::size_t i = 1; i < points.size(); ++i) {
    options.marks.markers.push_back({{points[i - 1], points[i]}, 3.0 * millimetre, color});
  }
  if (lands) {
    options.marks.markers.push_back({{points.back(), points.back()}, 0.05, color});
  }
  return options;
}

void Headset::draw(const std::array<XrView, 2>& views, double fraction) {
  if (PictureFormat format = pass_->format();
      format.antialias != workbench_.settings().preferences.antialias) {
    device_.wait_idle();
    format.antialias = !format.antialias;
    pass_.emplace(device_, format);
  }
  const GpuFrame frame = ring_.begin();
  DrawList list = view_.prepare(frame, workbench_.simulation().scene(), workbench_.state(fraction),
                                view_options());
  if (const std::optional<PanelSurface> surface = user_.panel()) {
    panel_.record(frame, *surface, list);
  }
  list.eyes = {eye_of(views[0], user_.room()), eye_of(views[1], user_.room())};
  list.shadowed = {list.eyes[0].pose.position - 0.6 * unit_y, device_.is_software() ? 1.0 : 1.8};
  pass_->record(frame, list);
  layer_.record(frame, *pass_, list);
  if (swapchain_) {
    swapchain_->present(ring_, frame, pass_->picture(), mirror_->size());
  } else {
    ring_.submit(frame, VK_NULL_HANDLE, VK_NULL_HANDLE);
  }
  has_drawn_ = true;
}

bool Headset::run_frame() {
  session_.poll_events();
  if (!session_.is_running()) {
    std::this_thread::sleep_for(std::chrono::milliseconds{20});
    return false;
  }
  const XrFrameState frame = session_.begin_frame();
  const XrTime time = frame.predictedDisplayTime;
  const double fraction = simulate(time);
  const auto views = frame.shouldRender == XR_TRUE ? session_.views(time) : std::nullopt;
  if (views) {
    draw(*views, fraction);
  }
  session_.end_frame(time, views ? &layer_.release(*views, session_.room()) : nullptr);
  return views.has_value();
}

std::optional<Image> Headset::screenshot() const {
  if (!has_drawn_) {
    return std::nullopt;
  }
  const std::array eyes{pass_->picture().download(device_, 0),
                        pass_->picture().download(device_, 1)};
  Image pair{2 * eyes[0].width, eyes[0].height, {}};
  const std::ptrdiff_t row_size = std::ptrdiff_t{4} * eyes[0].width;
  for (std::ptrdiff_t row = 0; row < pair.height; ++row) {
    for (const Image& eye : eyes) {
      std::copy_n(eye.pixels.begin() + row * row_size, row_size, std::back_inserter(pair.pixels));
    }
  }
  return pair;
}

}  // namespace prehend
