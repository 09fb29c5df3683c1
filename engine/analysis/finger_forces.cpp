#include "analysis/finger_forces.hpp"

#include "hand/kinematics.hpp"
#include "physics/materials.hpp"

namespace prehend {
namespace {

std::size_t part_with(std::size_t joint) {
  for (const Digit digit : all_digits) {
    if (joint >= joint_of(proximal_of(digit)) && joint <= tip_joint_of(digit)) {
      return digit;
    }
  }
  return FingerForces::palm;
}

/// A hand slides freely along what is fixed, unless that is flesh.
bool has_friction_on_hands(const SceneObject& object) {
  return object.motion != Motion::fixed || object.elasticity;
}

}  // namespace

FingerForces finger_forces(const Simulation& simulation, Side side) {
  /// N. The margin of a lighter touch is noise.
  constexpr double least_pressure = 0.02;
  FingerForces forces;
  const std::vector<ObjectId> held = simulation.hand(side).value_or(HandState{}).holding;
  double pressure = 0.0;
  double used = 0.0;
  double available = 0.0;
  for (const HandContact& contact : simulation.contacts(side)) {
    const double normal = glm::dot(contact.force, contact.normal);
    forces.normal[part_with(contact.joint)] += static_cast<float>(normal);
    if (simulation.has_object(contact.object) &&
        has_friction_on_hands(simulation.object(contact.object)) &&
        (held.empty() || std::find(held.begin(), held.end(), contact.object) != held.end())) {
      const SceneObject& object = simulation.object(contact.object);
      const Surface& usual =
          simulation.settings().materials.between(Material::skin, object.material);
      pressure += normal;
      used += glm::length(reject(contact.force, contact.normal));
      available += normal * overridden(usual, object.friction, std::nullopt).friction;
    }
  }
  if (pressure >= least_pressure) {
    forces.slip_margin = used < available ? static_cast<float>(1.0 - used / available) : 0.0F;
  }
  return forces;
}

}  // namespace prehend
