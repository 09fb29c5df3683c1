#include "rig/ccd.hpp"

namespace prehend {

Vec3 solve_ccd(std::span<Hinge> chain, Vec3 effector, const Vec3& goal,
               const CcdSettings& settings) {
  for (int sweep = 0; sweep < settings.most_sweeps; ++sweep) {
    for (std::size_t index = chain.size(); index-- > 0;) {
      if (glm::distance(effector, goal) <= settings.tolerance) {
        return effector;
      }
      Hinge& joint = chain[index];
      const double wanted =
          std::clamp(signed_angle(effector - joint.origin, goal - joint.origin, joint.axis),
                     -settings.largest_turn, settings.largest_turn);
      const double angle = std::clamp(joint.angle + wanted, joint.lower, joint.upper);
      const Quat turn = glm::angleAxis(angle - joint.angle, joint.axis);
      joint.angle = angle;
      effector = joint.origin + turn * (effector - joint.origin);
      for (Hinge& child : chain.subspan(index + 1)) {
        child.origin = joint.origin + turn * (child.origin - joint.origin);
        child.axis = turn * child.axis;
      }
    }
  }
  return effector;
}

}  // namespace prehend
