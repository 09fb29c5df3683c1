#pragma once

#include <functional>

#include "prehend/scene.hpp"

namespace prehend {

/// The elementary actions of Peña Pitarch's thesis.
enum class Action { power, precision, pinch, pull, push, touch };

struct PlanOptions {
  SimulationSettings settings;
  /// Seconds. A search that ends within it gives the same plan on any machine.
  double budget = 20.0;
  /// Rows of a decision table, as CSV with its heading, that come before the built-in ones.
  std::string rules;
  /// Is told the fraction of the search that is done. It may throw to abandon it.
  std::function<void(double)> progress;
  /// The one that is used where one will do.
  Side hand = Side::right;
};

struct Plan {
  /// Where the hands are to be at the end of one step. One that is absent is not shown.
  struct Step {
    std::optional<HandInput> left;
    std::optional<HandInput> right;
  };

  Action action = Action::power;
  Part::Kind part = Part::Kind::side;
  int hands = 1;
  /// Of each hand, with the thumb.
  int fingers = 5;
  /// Ferrari and Canny's ε; 0 without force closure.
  double quality = 0.0;
  /// Why it was chosen.
  std::string reason;
  /// It was rehearsed from the scene's start, and does the same when given to a new `Simulation`.
  std::vector<Step> motion;
  /// How many fingers pass through its handle.
  int hooked = 0;
};

struct TrialPlan {
  /// As `Simulation::trials` gives them once the motion has been played.
  std::size_t score = 0;
  double seconds = 0.0;
  std::vector<Plan::Step> motion;
};

/// Plans a task, such as "move", "drink", "pour", "push", "pull" or "touch", on the scene's object
/// with that number. Throws `InputError` for bad input, and `Unavailable`, with the reason, if the
/// task cannot be done.
[[nodiscard]] Plan plan_task(const Scene& scene, std::size_t object, const std::string& task,
                             const PlanOptions& options = {});

/// Runs the scene's trial with that number, one thing at a time, until it is over or no more can be
/// taken. The budget is for each thing. Throws as `plan_task` does.
[[nodiscard]] TrialPlan plan_trial(const Scene& scene, std::size_t trial,
                                   const PlanOptions& options = {});

}  // namespace prehend
