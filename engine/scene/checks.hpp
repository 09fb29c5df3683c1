#pragma once

#include <optional>
#include <string>

#include "cga/euclid.hpp"
#include "prehend/scene.hpp"

// What the simulation accepts. Each check gives the first fault that it finds, so that a file's
// reader can add the line and the library can throw.

namespace prehend {

struct Fault {
  /// The key that holds the value in a file.
  std::string key;
  std::string cause;
};

using Verdict = std::optional<Fault>;

/// As files have them, in the order of their enumerations.
inline constexpr std::array<std::string_view, 3> part_names{"side", "top", "handle"};
inline constexpr std::array<std::string_view, 5> pattern_names{"plain", "grain", "label", "pips",
                                                               "stripes"};

inline constexpr std::size_t most_objects = 100'000;
inline constexpr unsigned most_threads = 32;

Verdict check_range(const std::string& key, double value, double least, double most,
                    std::string_view unit);
Verdict check(const Pose& pose, const std::string& position_key, const std::string& rotation_key);
Verdict check(const SceneObject& object);
Verdict check(const Joint& joint);
/// In a scene of so many objects.
Verdict check(const Trial& trial, std::size_t objects);
Verdict check(const HandSize& size);
Verdict check(const HandInput& input);
Verdict check(const Surface& surface);
Verdict check(const RecordedPose& pose);
Verdict check(SimulationSettings settings);
Verdict check_gravity(const Vec3& gravity);

/// Throws `InputError` for a fault, with `subject` before its cause.
void require(const Verdict& verdict, std::string_view subject);

}  // namespace prehend
