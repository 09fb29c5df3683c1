#include "commands/replay.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "commands/movie.hpp"
#include "commands/replay_window.hpp"
#include "commands/sound_track.hpp"
#include "export/obj_file.hpp"
#include "export/replay_file.hpp"
#include "io/results_file.hpp"
#include "prehend/error.hpp"
#include "session/console.hpp"
#include "session/run_setup.hpp"
#include "session/simulation_run.hpp"

namespace prehend {
namespace {

bool exports_animation(const ReplayOptions& options) {
  return options.export_file && lower_case(options.export_file->extension().string()) == ".glb";
}

class Replay {
 public:
  Replay(const ReplayOptions& options, StepReader reader, const SceneSource& scene,
         const Settings& settings)
      : options_{options},
        reader_{std::move(reader)},
        run_{scene,
             settings.simulation,
             {options.run.trace,
              options.traces_contacts ? TraceDetail::contacts : TraceDetail::poses}},
        screenshot_{open_output(options.run.screenshot)},
        exported_{open_output(options.export_file)} {
    if (exports_animation(options)) {
      animation_.emplace(ReplayExport::Options{flagged_preferences(options.run).hand_look,
                                               !options.omits_contact_map});
    }
    if (options.movie) {
      movie_.emplace(*options.movie, options.run);
    }
    if (options.sound) {
      sound_.emplace(options.sound, options.run, settings.preferences.volume);
    }
  }

  /// False once the recording has ended. `timeline` may be null.
  bool step(Timeline* timeline) {
    stop_if_interrupted();
    std::optional<RecordedStep> next = reader_.next();
    if (!next) {
      return false;
    }
    const InputFrame& frame = next->frame;
    reader_.make_changes(*next, [&](Change& change) { run_.make(change); });
    const double seconds = run_.step(frame, timeline != nullptr || options_.run.show_contact_map);
    ++step_times_[std::lround(bins_a_decade * std::log10(1e6 * seconds + 0.01))];
    ++steps_;
    if (const std::optional<std::string> fault = run_.simulation().fault()) {
      throw Unavailable{fmt::format("at t = {:.3f}, {}", frame.time, *fault)};
    }
    if (animation_) {
      animation_->add(frame.time, run_.simulation(), run_.driven().applier().scene());
    }
    if (movie_) {
      movie_->film(run_.driven());
    }
    if (sound_) {
      sound_->add(run_.simulation(), frame);
    }
    if (timeline != nullptr) {
      timeline->add(std::move(*next), run_.driven());
    }
    return true;
  }

  void finish() {
    if (screenshot_) {
      screenshot_->write(offscreen_png(run_.driven(), options_.run));
    }
    if (exported_) {
      exported_->write(animation_ ? animation_->glb_bytes()
                                  : obj_text(drawn_meshes(run_.simulation())));
      exported_->commit();
    }
    if (screenshot_) {
      screenshot_->commit();
    }
    if (movie_) {
      movie_->finish();
    }
    if (sound_) {
      sound_->finish();
    }
    run_.finish();
    if (!reader_.warning().empty()) {
      report("warning", reader_.warning());
    }
    std::vector<std::string> trials;
    for (const TrialState& state : run_.simulation().trials()) {
      trials.push_back("{" + result_fields(run_.simulation().scene().trials[trials.size()], state) +
                       "}");
    }
    fmt::print("{{\"frames\": {}, \"step_us\": {{\"median\": {:.1f}, \"p99\": {:.1f}}}{}}}\n",
               steps_, microseconds_at(steps_ / 2), microseconds_at(steps_ * 99 / 100),
               trials.empty() ? "" : fmt::format(", \"trials\": [{}]", fmt::join(trials, ", ")));
  }

 private:
  static constexpr double bins_a_decade = 500.0;

  /// Of the step that has that rank among them.
  [[nodiscard]] double microseconds_at(std::size_t rank) const {
    auto bin = step_times_.begin();
    for (; rank >= bin->second; ++bin) {
      rank -= bin->second;
    }
    return std::pow(10.0, static_cast<double>(bin->first) / bins_a_decade);
  }

  const ReplayOptions& options_;
  StepReader reader_;
  SimulationRun run_;
  std::optional<OutputFile> screenshot_;
  std::optional<OutputFile> exported_;
  std::optional<ReplayExport> animation_;
  std::optional<Movie> movie_;
  std::optional<SoundTrack> sound_;
  /// Counted by the logarithm, so that memory does not grow with the recording.
  std::map<long, std::size_t> step_times_;
  std::size_t steps_ = 0;
};

}  // namespace

void run_replay(const ReplayOptions& options) {
  const RunOptions& run = options.run;
  StepReader reader{options.recording};
  SceneSource scene = scene_source(run, reader.start().scene);
  std::vector<std::filesystem::path> inputs{options.recording,
                                            run.settings.value_or(options.recording)};
  for (const FileReference* file : scene.all_files()) {
    inputs.push_back(locate(*file, {}));
  }
  check_outputs({run.trace, run.screenshot, options.export_file, options.movie, options.sound},
                inputs);
  const Settings settings = replay_settings(run, reader.start().settings);
  Replay replay{options, std::move(reader), scene, settings};
  warn_unless_named(run.screenshot, ".png");
  warn_unless_named(options.export_file, exports_animation(options) ? ".glb" : ".obj");
  warn_unless_named(options.movie, ".gif");
  warn_unless_named(options.sound, ".wav");
  if (options.window) {
    watch_replay(options, settings.preferences.volume,
                 [&](Timeline& timeline) { return replay.step(&timeline); });
  } else {
    while (replay.step(nullptr)) {
    }
  }
  replay.finish();
}

}  // namespace prehend
