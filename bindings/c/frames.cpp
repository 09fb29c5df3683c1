#include "conversions.hpp"
#include "planner/decision.hpp"
#include "prehend/planner.hpp"
#include "scene/checks.hpp"

// Recordings and plans, which are both frames of input.

namespace prehend {
namespace {

std::vector<prehend_frame> frames_of(std::span<const Plan::Step> motion) {
  std::vector<prehend_frame> frames;
  for (const auto& [left, right] : motion) {
    frames.push_back(plain_frame(
        {static_cast<double>(frames.size()) / PREHEND_STEPS_PER_SECOND, {left, right}}));
  }
  return frames;
}

PlanOptions plan_options(const Simulation& simulation, std::int32_t side, double budget) {
  require(check_range("budget", budget, 0.0, 1e6, "s"), "the plan");
  return {.settings = simulation.settings(), .budget = budget, .hand = side_from(side)};
}

prehend_plan lend_plan(const Plan& plan) {
  const auto& [reason, frames] = lend(std::pair{plan.reason, frames_of(plan.motion)});
  return {action_names[static_cast<std::size_t>(plan.action)].data(),
          part_names[static_cast<std::size_t>(plan.part)].data(),
          reason.c_str(),
          plan.hands,
          plan.fingers,
          plan.quality,
          frames.data(),
          frames.size()};
}

}  // namespace
}  // namespace prehend

using namespace prehend;

prehend_status prehend_open_playback(const char* path, prehend_playback** playback) {
  return guard({path, playback},
               [&] { *playback = new prehend_playback{Playback{path_from(path)}}; });
}

prehend_status prehend_next_frame(prehend_playback* playback, const prehend_frame** frame,
                                  const char** warning) {
  return guard(playback, {frame, warning}, [&](Playback& self) {
    const std::optional<InputFrame> next = self.next();
    *frame = next ? &lend(plain_frame(*next)) : nullptr;
    *warning = next || self.warning().empty() ? nullptr : lend(self.warning()).c_str();
  });
}

prehend_status prehend_first_simulation(prehend_playback* playback,
                                        prehend_simulation** simulation) {
  return guard(playback, {simulation}, [&](Playback& self) {
    *simulation = new prehend_simulation{self.first_simulation()};
  });
}

prehend_status prehend_make_changes(prehend_playback* playback, prehend_simulation* simulation) {
  return guard(playback, {simulation}, [&](Playback& self) {
    const std::scoped_lock lock{simulation->turn};
    self.make_changes(simulation->value);
  });
}

prehend_status prehend_save_recording(const char* path, const prehend_frame* frames, size_t count) {
  return guard({path, frames}, [&] {
    std::vector<InputFrame> list(count);
    std::transform(frames, frames + count, list.begin(), frame_from);
    save_recording(path_from(path), list);
  });
}

prehend_status prehend_plan_task(prehend_simulation* simulation, prehend_object object,
                                 const char* task, double budget, prehend_plan* plan) {
  return prehend_plan_task_by_hand(simulation, object, task, PREHEND_RIGHT, budget, plan);
}

prehend_status prehend_plan_trial(prehend_simulation* simulation, size_t trial, int32_t side,
                                  double budget, const prehend_frame** frames, size_t* count) {
  return guard(simulation, {frames, count}, [&](Simulation& self) {
    lend_list(frames_of(plan_trial(self.scene(), trial, plan_options(self, side, budget)).motion),
              frames, count);
  });
}

prehend_status prehend_plan_task_by_hand(prehend_simulation* simulation, prehend_object object,
                                         const char* task, int32_t side, double budget,
                                         prehend_plan* plan) {
  return guard(simulation, {task, plan}, [&](Simulation& self) {
    static_cast<void>(self.object(object));
    const std::vector<ObjectId> objects = self.objects();
    const std::size_t place = std::find(objects.begin(), objects.end(), object) - objects.begin();
    *plan =
        lend_plan(plan_task(self.present_scene(), place, task, plan_options(self, side, budget)));
  });
}
