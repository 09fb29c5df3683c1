#include <fmt/format.h>

#include <chrono>

#include "planner/synthesis.hpp"
#include "planner/transfer.hpp"
#include "prehend/error.hpp"

namespace prehend {
namespace {

/// For each thing that is carried: how many are looked at, and how many grasps of each are tried.
constexpr std::size_t most_things_tried = 24;
constexpr std::size_t most_grasps_tried = 4;

class TrialRun {
 public:
  TrialRun(Performance start, std::size_t number, const PlanOptions& options)
      : performance_{std::move(start)},
        number_{number},
        trial_{performance_.simulation().scene().trials[number]},
        goal_{trial_.goal_centre - trial_.goal_size / 2.0,
              trial_.goal_centre + trial_.goal_size / 2.0},
        options_{options} {}

  TrialPlan run() {
    while (!is_over() && carry_one()) {
    }
    if (!performance_.goal()) {
      throw Unavailable{fmt::format(
          "cannot run '{}': no way was found to carry any of its things to the goal", trial_.name)};
    }
    for (int step = 0; step < frames_per_second && !is_over(); ++step) {
      performance_.play(frame_time);
    }
    return {state().score, state().seconds, performance_.motion()};
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] TrialState state() const {
    return performance_.simulation().scorers()[number_].state();
  }
  [[nodiscard]] bool is_over() const { return state().phase == TrialState::Phase::over; }

  /// From the top of a heap, and from the side that is nearest to the goal. One that has failed
  /// waits for the others.
  [[nodiscard]] std::vector<std::size_t> easiest_first() const {
    const std::span<const Body> bodies = performance_.simulation().world().bodies();
    std::vector<std::pair<double, std::size_t>> ranked;
    for (const std::size_t thing : trial_.objects) {
      const Vec3& centre = bodies[thing].centre();
      const Vec3 flat{centre.x, goal_.centre().y, centre.z};
      const bool is_there = goal_.overlaps({centre, centre}, 0.0) ||
                            (goal_.overlaps({flat, flat}, 0.0) && !is_still(bodies[thing]));
      if (!is_there && !bodies[thing].is_mounted() &&
          glm::length(bodies[thing].velocity()) < 0.02) {
        const auto failed =
            static_cast<double>(std::count(failures_.begin(), failures_.end(), thing));
        ranked.emplace_back(0.05 * glm::distance(flat, goal_.centre()) - centre.y + 0.01 * failed,
                            thing);
      }
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<std::size_t> things;
    for (const auto& [cost, thing] :
         std::span{ranked}.first(std::min(ranked.size(), most_things_tried))) {
      things.push_back(thing);
    }
    return things;
  }

  std::optional<Performance> carried(std::size_t thing) const {
    const Target target{performance_.simulation(), thing, options_.hand};
    GraspSynthesis synthesis{target, false};
    if (target.neighbours() > 0) {
      synthesis.allow_stirring();
    }
    synthesis.come_from_above(0.7);
    synthesis.seek(false, std::nullopt);
    const std::vector<Candidate> grasps = synthesis.next();
    if (grasps.empty()) {
      return std::nullopt;
    }
    const Transfer transfer{target, goal_};
    for (std::size_t i = 0; transfer.has_place() && i < std::min(grasps.size(), most_grasps_tried);
         ++i) {
      if (Performance attempt = performance_; transfer.perform(grasps[i].hands.front(), attempt)) {
        return attempt;
      }
    }
    return std::nullopt;
  }

  bool carry_one() {
    const Clock::time_point start = Clock::now();
    for (const std::size_t thing : easiest_first()) {
      if (options_.progress) {
        options_.progress(std::max(
            state().seconds / trial_.seconds,
            static_cast<double>(state().score) / static_cast<double>(trial_.objects.size())));
      }
      if (std::chrono::duration<double>{Clock::now() - start}.count() > options_.budget) {
        throw Unavailable{
            fmt::format("cannot run '{}': the budget of {} s ran out at a score of {}", trial_.name,
                        options_.budget, state().score)};
      }
      if (std::optional<Performance> next = carried(thing)) {
        performance_ = std::move(*next);
        return true;
      }
      failures_.push_back(thing);
    }
    return false;
  }

  Performance performance_;
  std::size_t number_;
  Trial trial_;
  Bounds goal_;
  const PlanOptions& options_;
  std::vector<std::size_t> failures_;
};

}  // namespace

TrialPlan plan_trial(const Scene& scene, std::size_t trial, const PlanOptions& options) {
  if (trial >= scene.trials.size()) {
    throw InputError{
        fmt::format("there is no trial {}, as the scene has {}", trial, scene.trials.size())};
  }
  SimulationState settled{ObjectSet{scene}, options.settings};
  const std::size_t steps = settle(settled, scene.trials[trial].objects);
  return TrialRun{{std::move(settled), options.hand, steps}, trial, options}.run();
}

}  // namespace prehend
