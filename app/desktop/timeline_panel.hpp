#pragma once

#include "desktop/window.hpp"
#include "input/timeline.hpp"
#include "io/settings_file.hpp"

namespace prehend {

/// A replay's transport and plots, along the foot of the window. It says which moment is to be
/// shown.
class TimelinePanel {
 public:
  explicit TimelinePanel(bool is_paused) : is_playing_{!is_paused}, stays_open_{is_paused} {}

  /// Plays on for so long, obeys the keys, and shows the panel. `is_whole` once the timeline has
  /// all of the recording.
  void update(const Timeline& timeline, bool is_whole, const WindowEvents& events, double seconds,
              Preferences& preferences);

  /// In steps from the first. It is whole unless the replay is playing.
  [[nodiscard]] double position() const { return position_; }
  [[nodiscard]] bool plays_at_own_speed() const { return is_playing_ && speed_ == usual_speed; }
  /// It has played to the end, and the user has not taken it over.
  [[nodiscard]] bool is_over() const { return !stays_open_ && !is_playing_; }

 private:
  static constexpr std::size_t usual_speed = 3;

  [[nodiscard]] double last() const { return static_cast<double>(samples_.size() - 1); }
  [[nodiscard]] const Timeline::Sample& present() const {
    return samples_[static_cast<std::size_t>(std::ceil(position_))];
  }
  void go_to(double position);
  void toggle_playing();
  void press(int key);
  void choose_busier_hand(std::size_t first_new);
  void show_transport(bool is_whole);
  void show_choices(Preferences& preferences);
  void show_readings() const;
  void show_plots();

  std::vector<Timeline::Sample> samples_;
  double position_ = 0.0;
  bool is_playing_;
  bool stays_open_;
  std::size_t speed_ = usual_speed;
  /// How many times as long the recording is as the part that is plotted, and where that begins.
  double zoom_ = 1.0;
  double first_plotted_ = 0.0;
  Side side_ = Side::right;
  bool is_side_chosen_ = false;
  /// How many steps each hand has pressed in.
  PerSide<std::size_t> presses_;
};

}  // namespace prehend
