#pragma once

#include "peers/engine.hpp"
#include "support/grasp_trial.hpp"
#include "support/real_grasp.hpp"

namespace prehend {

/// Only the trials without a drop count toward the other figures, the time among them.
struct TrialFigures {
  std::size_t drops = 0;
  /// Metres, in rising order.
  std::vector<double> creeps;
  std::vector<double> jitters;
  std::vector<double> slips;
  std::vector<double> depths;
  double seconds_a_frame = 0.0;
};

TrialFigures run_trials(EngineMaker make, const Tuning& tuning, std::span<const GraspTrial> trials);

/// With the recorded joints fitted to the hand's angles, once for all engines.
Episode episode_of(const RealGrasp& grasp);

bool lifts(EngineMaker make, const Tuning& tuning, const RealGrasp& grasp, const Episode& episode);

/// The settings that matter to that engine.
std::string name_of(EngineMaker make, const Tuning& tuning);

}  // namespace prehend
