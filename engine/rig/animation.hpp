#pragma once

#include <string_view>

#include "rig/rig.hpp"

namespace prehend {

/// How a node moves between two linear keys (Kamarianakis and Papagiannakis, sections 2 and 4.1).
/// Step and cubic keys are always honoured.
enum class Interpolation {
  /// Each property alone, as glTF says: the rotor by its logarithm, and the rest linearly.
  standard,
  /// The whole versor, V₀ exp(a log(V₀⁻¹ V₁)): a screw motion, and a steady rate of growth.
  logarithmic,
  /// (1 − a) V₀ + a V₁ for the motor and for the dilator, normalised.
  linear
};
inline constexpr std::array<std::string_view, 3> interpolation_names{"standard", "logarithmic",
                                                                     "linear"};

/// Before the first key and after the last, that key holds.
RigPose sample(const Rig& rig, const Animation& animation, double time,
               Interpolation interpolation = Interpolation::standard);

/// Gives the node that pose at that time. A node that had no keys starts from its rest pose.
void set_key(const Rig& rig, Animation& animation, std::size_t node, double time,
             const LocalPose& pose);

/// By its name, in any letter case, or by its number from 0. Throws `InputError`.
std::size_t find_animation(const Rig& rig, std::string_view name);

}  // namespace prehend
