#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "prehend/hand_input.hpp"

namespace prehend {

enum class Material { skin, wood, metal, plastic, rubber, glass, ceramic, stone };

/// What happens where two materials touch.
struct Surface {
  /// Coulomb's coefficient.
  double friction = 0.5;
  /// The speed after an impact as a fraction of the speed before.
  double restitution = 0.2;
};

/// One `Surface` for each pair of materials, in either order.
class MaterialTable {
 public:
  /// Everyday values, with which a hand can hold things.
  MaterialTable();

  [[nodiscard]] Surface& between(Material a, Material b) { return pairs_[slot(a, b)]; }
  [[nodiscard]] const Surface& between(Material a, Material b) const { return pairs_[slot(a, b)]; }

 private:
  static std::size_t slot(Material a, Material b);

  std::array<Surface, 36> pairs_{};
};

/// The spring and damper that draw the displayed wrist after the tracked one.
struct CouplingSettings {
  /// N/m. A stiffer spring sags less under a load, and shoves things harder.
  double stiffness = 8000.0;
  /// N·s/m. Less than about 1.4 √stiffness lets the hand ring.
  double damping = 130.0;
  /// N. The most that the arm can push or lift with.
  double strength = 125.0;
  /// N·m. The most that the wrist can turn with.
  double wrist_strength = 10.0;
};

struct GripSettings {
  /// Scales the torque of every finger joint. At 1 a squeezing fingertip presses with 4 N on
  /// something light, and harder the heavier it is.
  double strength = 1.0;
  /// N/m at first touch; a pad hardens as it is pressed. Softer pads spread load and calm light
  /// objects, but sink in visibly.
  double pad_stiffness = 25'000.0;
  /// How far the digits may be moved to take hold, as a share of a centimetre. The wrist's help is
  /// in proportion. At 0 both follow the tracking, and grip only where it closes past the surface.
  double help = 1.0;
};

/// When a touch is reported as holding. The grip does not read these, so they change no force. But
/// what is held comes along when tracking jumps or the user is carried, and an avatar's arm passes
/// through it.
struct GraspThresholds {
  /// N. Lighter contacts do not count.
  double least_force = 0.05;
  /// s. How long the rules must be met before a grasp begins.
  double begin_after = 0.03;
  /// s. How long they must fail before it ends, while the hand still touches the object.
  double end_after = 0.2;
  /// Degrees. A hand is steady, and can take a new gesture, while the angles between its thumb and
  /// fingers vary by less than this over six frames.
  double steadiness = 10.0;
};

/// A pose of the user's own, which either hand can then make.
struct RecordedPose {
  std::string name;
  AnglesInDegrees angles{};
};

struct SimulationSettings {
  CouplingSettings coupling;
  GripSettings grip;
  GraspThresholds thresholds;
  MaterialTable materials;
  std::vector<RecordedPose> poses;
  /// How many threads step a large scene, with the caller's; 0 for one a core, up to four. The
  /// results are the same with any number.
  unsigned threads = 0;
};

}  // namespace prehend
