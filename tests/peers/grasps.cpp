#include <fmt/core.h>

#include "peers/comparisons.hpp"
#include "peers/engine.hpp"

namespace prehend {
namespace {

using EngineMaker = std::unique_ptr<Engine> (*)(const GraspTrial&, const Tuning&);

/// In millimetres.
std::string median_and_worst(std::vector<double> metres, int decimals) {
  std::sort(metres.begin(), metres.end());
  return metres.empty() ? "-"
                        : fmt::format("{0:.{2}f} / {1:.{2}f}", metres[metres.size() / 2] * 1e3,
                                      metres.back() * 1e3, decimals);
}

/// Only the trials without a drop count toward the other figures, the time among them.
void print_row(const std::string& name, EngineMaker make, const Tuning& tuning,
               std::span<const GraspTrial> trials) {
  std::vector<double> creeps;
  std::vector<double> jitters;
  std::vector<double> slips;
  std::vector<double> depths;
  double seconds = 0.0;
  double frames = 0.0;
  for (const GraspTrial& trial : trials) {
    const std::unique_ptr<Engine> engine = make(trial, tuning);
    GraspMeter meter{trial};
    double depth = 0.0;
    double spent = 0.0;
    HandPose from = trial.pose_at(0.0);
    const int count = static_cast<int>(trial.end() * frames_per_second);
    for (int frame = 0; frame < count && !meter.dropped(); ++frame) {
      const double time = frame * frame_time;
      const HandPose to = trial.pose_at(time);
      spent += seconds_for([&] { engine->step(time, from, to); });
      from = to;
      meter.add(time, engine->wrist(), engine->object());
      depth = std::max(depth, engine->penetration());
    }
    if (!meter.dropped()) {
      creeps.push_back(meter.creep());
      jitters.push_back(meter.jitter());
      slips.push_back(meter.slip());
      depths.push_back(depth);
      seconds += spent;
      frames += count;
    }
  }
  fmt::print("| {} | {} | {} | {} | {} | {} | {:.0f} |\n", name, trials.size() - creeps.size(),
             median_and_worst(creeps, 4), median_and_worst(jitters, 4), median_and_worst(slips, 2),
             median_and_worst(depths, 2), 1e6 * seconds / frames);
  std::fflush(stdout);
}

void print_peer(const char* name, EngineMaker make, const Tuning& tuning,
                std::span<const GraspTrial> trials) {
  print_row(fmt::format("{} {}, {}, {}, {}{}", name, tuning.substeps, tuning.iterations,
                        tuning.grip, tuning.joint_inertia, tuning.multiccd ? ", multiccd" : ""),
            make, tuning, trials);
}

void search(std::span<const GraspTrial> trials) {
  for (const int substeps : {3, 6}) {
    for (const double grip : {1.0, 2.5}) {
      for (const double inertia : {1e-4, 2e-3}) {
        print_peer("MuJoCo", make_mujoco, {substeps, 0, grip, inertia}, trials);
        print_peer("MuJoCo", make_mujoco, {substeps, 3, grip, inertia}, trials);
        print_peer("Bullet", make_bullet, {substeps, 50, grip, inertia}, trials);
      }
    }
    print_peer("MuJoCo", make_mujoco, {substeps, 3, 1.0, 2e-3, true}, trials);
  }
}

}  // namespace

void compare_grasps(bool searches) {
  std::vector<GraspTrial> trials = available_trials(searches ? 1.0 : 10.0);
  if (searches) {
    std::erase_if(trials, [number = 0](const GraspTrial&) mutable { return number++ % 4 != 0; });
  }
  fmt::print(
      "{} trials. Lengths are median / worst, in mm.\n\n"
      "| Engine: substeps, iterations, grip, joint inertia | Drops | Creep | Jitter | Slip | "
      "Penetration | µs a frame |\n|---|---|---|---|---|---|---|\n",
      trials.size());
  print_row("Prehend", make_prehend, {}, trials);
  if (searches) {
    search(trials);
    return;
  }
  // Of the tunings that drop nothing in the search: MuJoCo's fastest at Prehend's grip, its
  // steadiest, and Bullet's only one.
  print_peer("MuJoCo", make_mujoco, {3, 0, 1.0, 2e-3}, trials);
  print_peer("MuJoCo", make_mujoco, {6, 3, 1.0, 2e-3}, trials);
  print_peer("Bullet", make_bullet, {6, 50, 1.0, 1e-4}, trials);
}

}  // namespace prehend
