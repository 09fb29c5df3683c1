#include "session/autopilot.hpp"

#include <fmt/format.h>

#include "physics/body.hpp"
#include "planner/decision.hpp"
#include "prehend/error.hpp"
#include "scene/checks.hpp"

namespace prehend {

void Autopilot::start(const Simulation& simulation, ObjectId object, const std::string& task) {
  if (is_busy()) {
    return;
  }
  is_abandoned_ = false;
  done_ = 0.0;
  account_.clear();
  const PlanOptions options{
      simulation.settings(), PlanOptions{}.budget, rules_,
      [this](double done) {
        done_ = done;
        if (is_abandoned_) {
          throw Unavailable{"it was stopped"};
        }
      },
      simulation.hand(Side::left) && !simulation.hand(Side::right) ? Side::left : Side::right};
  const std::vector<ObjectId> objects = simulation.objects();
  const std::size_t place = std::find(objects.begin(), objects.end(), object) - objects.begin();
  planning_ =
      std::async(std::launch::async, plan_task, simulation.present_scene(), place, task, options);
}

void Autopilot::stop() {
  is_abandoned_ = true;
  steps_.clear();
  account_.clear();
}

void Autopilot::take_plan() {
  try {
    const Plan plan = planning_.get();
    account_ =
        fmt::format("Chosen: {}, by the {}, with {} (quality {:.3f}).\nWhy: {}.",
                    action_names[static_cast<std::size_t>(plan.action)],
                    part_names[static_cast<std::size_t>(plan.part)],
                    plan.hands == 2 ? "two hands" : fmt::format("{} of 5 digits", plan.fingers),
                    plan.quality, plan.reason);
    // A step with no hands lets the user's come back afresh. What was lifted is first put back.
    steps_.emplace_back();
    if (plan.action < Action::pull) {
      steps_.insert(steps_.end(), plan.motion.begin(), plan.motion.end() - frames_per_second);
    }
    steps_.insert(steps_.end(), plan.motion.rbegin(), plan.motion.rend());
    steps_.resize(is_abandoned_ ? 0 : steps_.size());
  } catch (const std::runtime_error& failure) {
    account_ = failure.what();
  }
}

bool Autopilot::steer(InputFrame& frame) {
  bool has_failed = false;
  if (planning_.valid() &&
      planning_.wait_for(std::chrono::seconds{0}) == std::future_status::ready) {
    take_plan();
    has_failed = steps_.empty() && !is_abandoned_;
  }
  if (frame.carried) {
    stop();
  }
  if (!steps_.empty()) {
    frame.hands = {steps_.back().left, steps_.back().right};
    steps_.pop_back();
  }
  return has_failed;
}

}  // namespace prehend
