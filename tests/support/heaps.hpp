#pragma once

#include <functional>

#include "hand/kinematics.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

/// A floor at y = 0 and four walls, all fixed boxes, round a square of that inner width.
std::vector<SceneObject> bin(double width, double height);

/// So many copies of a loose thing, at random turns, in layers over a square of that width.
/// `spacing` must be more than the thing's diameter.
std::vector<SceneObject> poured(const SceneObject& thing, std::size_t count, double width,
                                double spacing, std::uint64_t seed);

/// Wooden blocks of 25 mm, poured into a bin in which they heap up about three deep.
Scene heap_of_blocks(std::size_t count);

/// Seconds for which the heap is left to settle, before the hand goes in.
inline constexpr double heap_settling_time = 1.5;
/// A right hand that goes down into that heap, to the floor, and circles at 0.3 m/s.
HandPose stirring_hand(double time);

/// m. Of a scene of boxes, by the separating axis theorem, and by no engine's own measure.
double deepest_box_overlap(const Scene& scene);

/// J. The kinetic and potential energy of all the loose objects.
double energy_of(const Simulation& simulation);
/// m/s. Of the fastest centre of mass.
double top_speed(const Simulation& simulation);
bool is_asleep(const Simulation& simulation);

/// The worst that a run of a scene without hands has shown.
struct RunRecord {
  /// m. The most that the energy rose above its lowest so far, as a height of all the loose mass.
  double gain = 0.0;
  double top_speed = 0.0;
};
/// `after`, if given, is called after each step. Throws if anything is not finite.
RunRecord run_passive(Simulation& simulation, double seconds,
                      const std::function<void()>& after = {});

}  // namespace prehend
