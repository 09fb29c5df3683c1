#pragma once

#include "hand/anatomy.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

enum class Grip { grasp, pinch };

/// Where to put the open hand so that closing it takes an object.
struct Reach {
  Pose wrist;
  Grip grip = Grip::grasp;
  /// How far the hand may already be closed as it comes down, from 0 to 1.
  double closure = 0.0;
  /// How far it then closes. Fingertips that closed further on a thin thing would ride over it.
  double closed = 1.0;
};

/// What a person would do without thinking: take tall things from the side and low ones from above,
/// and pinch small ones. `heading` is the turn about Y from fingers that point along -Z.
Reach plan_reach(const Simulation& simulation, ObjectId object, const Anatomy& anatomy, Grip grip,
                 double heading);

}  // namespace prehend
