#include "score_board.hpp"

#include <fmt/core.h>

#include "console.hpp"

namespace prehend {

std::optional<TrialResult> ScoreBoard::best_of(const Trial& trial) const {
  try {
    return best_result(file_, trial.name);
  } catch (const std::runtime_error& failure) {
    report("warning", failure.what());
    return std::nullopt;
  }
}

void ScoreBoard::begin(const Stage& stage) {
  entries_.clear();
  for (const Trial& trial : stage.scene().trials) {
    entries_.push_back({stage.scorekeepers()[entries_.size()].phase() == Scorekeeper::Phase::over,
                        best_of(trial)});
  }
}

std::vector<std::string> ScoreBoard::update(const Stage& stage) {
  std::vector<std::string> messages;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const Trial& trial = stage.scene().trials[i];
    const Scorekeeper& keeper = stage.scorekeepers()[i];
    if (keeper.phase() == Scorekeeper::Phase::over && !std::exchange(entries_[i].is_saved, true)) {
      try {
        add_result(file_, trial, keeper);
        messages.push_back("the result is saved in " + file_.string());
      } catch (const std::runtime_error& failure) {
        messages.push_back(
            fmt::format("{{{}}} was not saved: {}", result_fields(trial, keeper), failure.what()));
      }
      entries_[i].best = best_of(trial);
    }
  }
  return messages;
}

std::vector<std::string> ScoreBoard::lines(const Stage& stage) const {
  std::vector<std::string> lines;
  for (const auto& [is_saved, best] : entries_) {
    const Trial& trial = stage.scene().trials[lines.size()];
    const Scorekeeper& keeper = stage.scorekeepers()[lines.size()];
    const std::string state =
        keeper.phase() == Scorekeeper::Phase::waiting
            ? fmt::format("touch one to start; you have {:.0f} s", trial.seconds)
            : fmt::format("{} of {} in {:.1f} s{}", keeper.score(), trial.objects.size(),
                          keeper.seconds(), is_saved ? "; reset to try again" : "");
    lines.push_back(fmt::format(
        "{}: {}{}", trial.name, state,
        best ? fmt::format(" (best: {} in {:.1f} s)", best->score, best->seconds) : ""));
  }
  return lines;
}

}  // namespace prehend
