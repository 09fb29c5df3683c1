#include "prehend/refine.hpp"

#include <fmt/format.h>

#include <chrono>

#include "prehend/error.hpp"
#include "refine/evolution.hpp"
#include "scene/checks.hpp"
#include "solver/workers.hpp"

namespace prehend {
namespace {

/// Steps. A stretch that is searched as one begins so long before an object moves, lasts so long,
/// and is judged so far past its end, so that it leaves nothing about to drop.
constexpr std::size_t run_up = 72;
constexpr std::size_t shortest_stretch = 90;
constexpr std::size_t longest_stretch = 360;
constexpr std::size_t overrun = 45;

void check_input(std::span<const InputFrame> frames, std::span<const ObjectPath> paths,
                 const RefineOptions& options) {
  require(check_range("distance", options.distance, 1e-4, 10.0, "m"), "the tolerance");
  require(check_range("angle", options.angle, 0.1, 180.0, "degrees"), "the tolerance");
  require(check_range("budget", options.budget, 0.0, 1e9, "s"), "the search");
  require(check(options.settings), "the settings");
  if (frames.empty()) {
    throw InputError{"a recording needs at least one frame"};
  }
  const double latest = frames.front().time + RecordingReader::longest_span;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const std::string subject = fmt::format("frame {}", i);
    require(check_range("time", frames[i].time, i > 0 ? frames[i - 1].time : -1e10, latest, "s"),
            subject);
    require(check(frames[i]), subject);
  }
  for (const ObjectPath& path : paths) {
    double earliest = -1e10;
    for (const auto& [time, pose] : path.poses) {
      const std::string subject = fmt::format("the path of '{}'", path.object);
      require(check_range("time", time, earliest, 1e10, "s"), subject);
      earliest = time;
      require(check(pose, "position", "rotation"), subject);
    }
  }
}

std::vector<Side> sides_near(const Capture& capture, std::size_t begin, std::size_t end) {
  std::vector<Side> sides;
  for (const Side side : both_sides) {
    const std::span hand = std::span{capture.hands[side]}.subspan(begin, end - begin);
    if (std::any_of(hand.begin(), hand.end(), [](const auto& at) { return at.nearness > 0.0; })) {
      sides.push_back(side);
    }
  }
  return sides;
}

/// One with no hand near anything ends when a hand comes. Another ends before the next thing moves.
std::size_t end_of_stretch(const Capture& capture, std::size_t begin) {
  // A step may take a frame that is this far ahead.
  const auto is_quiet = [&](std::size_t step) {
    return sides_near(capture, step, std::min(capture.steps(), step + 4)).empty();
  };
  std::size_t end = begin;
  while (end < capture.steps() && is_quiet(end)) {
    ++end;
  }
  if (end > begin) {
    return end;
  }
  const auto first = std::lower_bound(capture.onsets.begin(), capture.onsets.end(), begin);
  const std::size_t moves = first == capture.onsets.end() ? begin : *first;
  const auto next = std::lower_bound(first, capture.onsets.end(), moves + shortest_stretch);
  end = std::min(begin + longest_stretch,
                 next == capture.onsets.end() ? capture.steps() : *next - run_up);
  if (moves > end - run_up && moves < end + run_up && moves > begin + 2 * run_up) {
    end = moves - run_up;
  }
  return end + overrun >= capture.steps() ? capture.steps() : end;
}

std::size_t thread_count(const SimulationSettings& settings) {
  return settings.threads > 0 ? settings.threads : core_count();
}

void measure_change(const Capture& capture, Refinement& refinement) {
  double tips = 0.0;
  for (std::size_t i = 0; i < capture.frames.size(); ++i) {
    const InputFrame& before = capture.frames[i];
    for (const Side side : both_sides) {
      if (!before.hands[side]) {
        continue;
      }
      for (const double move :
           fingertip_moves(*before.hands[side], *refinement.frames[i].hands[side],
                           capture.hands[side][capture.step_at(before.time)].anatomy)) {
        tips += 1.0;
        refinement.fingertip_change += (move - refinement.fingertip_change) / tips;
        refinement.largest_fingertip_change = std::max(refinement.largest_fingertip_change, move);
      }
    }
  }
}

/// Searches one stretch after another, each from where the last one left the simulation.
class Refiner {
 public:
  Refiner(const Scene& scene, const Capture& capture, const RefineOptions& options)
      : scene_{scene},
        capture_{capture},
        options_{options},
        workers_{std::min(thread_count(options.settings), Evolution::generation_size)} {
    SimulationSettings settings = options.settings;
    settings.threads = 1;
    for (std::size_t i = 0; i < workers_.count(); ++i) {
      rollouts_.emplace_back(capture, scene, settings,
                             PoseError{options.distance, options.angle * degree});
    }
  }

  Refinement run() {
    Checkpoint checkpoint = rollouts_.front().start();
    Harvest kept;
    while (checkpoint.pacer.steps() < capture_.steps()) {
      const std::size_t end = end_of_stretch(capture_, checkpoint.pacer.steps());
      rollouts_.front().keep(checkpoint, search(checkpoint, end), end, kept);
    }
    Refinement refinement{std::move(kept.frames), kept.final_error.distance,
                          kept.final_error.angle / degree};
    refinement.was_cut_short = is_out_of_time_;
    measure_change(capture_, refinement);
    return refinement;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Adjustment search(const Checkpoint& from, std::size_t end) {
    const std::size_t begin = from.pacer.steps();
    const std::vector<Side> sides = sides_near(capture_, begin, end);
    const std::size_t judged = sides.empty() ? end : std::min(capture_.steps(), end + overrun);
    Evolution evolution{sides};
    for (std::vector<Adjustment> asked = evolution.ask(); !asked.empty();) {
      std::vector<Verdict> verdicts(asked.size());
      workers_.for_each(asked.size(), 1, [&](std::size_t i, std::size_t worker) {
        verdicts[i] = rollouts_[worker].try_out(from, asked[i], judged);
      });
      for (std::size_t i = 0; i < asked.size(); ++i) {
        evolution.tell({asked[i], verdicts[i]});
      }
      tell_progress(glm::mix(static_cast<double>(begin), static_cast<double>(end),
                             sides.empty() ? 0.0 : evolution.progress()));
      asked = evolution.ask();
      if (!asked.empty() &&
          std::chrono::duration<double>(Clock::now() - started_).count() > options_.budget) {
        is_out_of_time_ = true;
        break;
      }
    }
    if (const std::optional<Loss>& loss = evolution.best().verdict.loss) {
      throw MotionLost{loss_text(*loss, sides.empty())};
    }
    return evolution.best().adjustment;
  }

  void tell_progress(double steps) const {
    if (options_.progress) {
      options_.progress(steps / static_cast<double>(capture_.steps()));
    }
  }

  [[nodiscard]] std::string loss_text(const Loss& loss, bool is_unattended) const {
    const std::string where = fmt::format(
        "the motion was lost at t = {:.2f} s, where '{}' leaves its path, by up to {:.0f} mm and "
        "{:.0f} degrees",
        capture_.time_at(loss.step), scene_.objects[loss.object].name,
        loss.off.distance / millimetre, loss.off.angle / degree);
    if (is_unattended) {
      return where + "; no hand is near it, so check that the scene has it where its path does";
    }
    return where + (is_out_of_time_
                        ? fmt::format("; the budget of {} s ran out", options_.budget)
                        : "; no change that was tried keeps it nearer, so check its shape, mass "
                          "and friction, or widen the tolerance");
  }

  const Scene& scene_;
  const Capture& capture_;
  const RefineOptions& options_;
  Clock::time_point started_ = Clock::now();
  Workers workers_;
  std::vector<Rollout> rollouts_;
  bool is_out_of_time_ = false;
};

}  // namespace

Refinement refine_recording(const Scene& scene, std::span<const InputFrame> frames,
                            std::span<const ObjectPath> paths, const RefineOptions& options) {
  check_input(frames, paths, options);
  const Capture capture{scene, frames, paths, options.settings};
  return Refiner{scene, capture, options}.run();
}

}  // namespace prehend
