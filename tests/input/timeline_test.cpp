#include "input/timeline.hpp"

#include <gtest/gtest.h>

#include <random>

#include "io/trace.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

// It is long enough for the checkpoints to be thinned.
TEST(Timeline, AnyStepThatIsGoneToIsAsTheReplayHadIt) {
  DrivenSimulation run{Simulation{
      Scene{.objects = {table(), thing(Cylinder{0.03, 0.12},
                                       beside_palm(Side::right, 0.03) + 0.06 * unit_y, 0.3)}}}};
  const auto summary = [](const DrivenSimulation& each) {
    double forces = 0.0;
    for (const auto& [object, entry] : each.contact_map().entries()) {
      for (const Touch& touch : entry.surface.touches()) {
        forces += touch.force;
      }
    }
    return std::pair{trace_line(0.0, each.simulation(), TraceDetail::contacts), forces};
  };
  const std::map<std::size_t, Change> changes{{200, SceneAction::keep_moment},
                                              {700, SceneAction::reset},
                                              {900, SettingsChange{{{"grip.strength", 3.0}}}},
                                              {1950, SceneAction::go_back}};
  Timeline timeline;
  std::vector<std::pair<std::string, double>> expected;
  for (std::size_t number = 0; number < 2100; ++number) {
    const double time = static_cast<double>(number % 700) / 90.0;
    RecordedStep step{
        {time,
         {{},
          curled(upright_wrist(Side::right, unit_y * (0.06 + 0.01 * time)), std::min(time, 1.0))}}};
    if (changes.contains(number)) {
      run.make(step.changes.emplace_back(RecordedChange{changes.at(number)}).change, {});
    }
    run.take(step.frame);
    run.map_contacts();
    timeline.add(step, run);
    expected.push_back(summary(run));
  }
  EXPECT_GT(expected[699].second, 1.0);
  EXPECT_LT(expected[700].second, 0.1 * expected[699].second);

  std::vector<std::size_t> targets{2099, 0, 701, 700, 699, 698, 1949, 1950, 1955, 1900};
  std::mt19937 random{1};
  std::generate_n(std::back_inserter(targets), 15, [&] { return random() % expected.size(); });
  Playhead playhead{timeline};
  for (const std::size_t target : targets) {
    for (int moves = 0; playhead.step() != target; ++moves) {
      ASSERT_LT(moves, 100);
      playhead.move_toward(target);
    }
    EXPECT_EQ(summary(playhead.run()), expected[target]) << target;
  }
}

}  // namespace
}  // namespace prehend
