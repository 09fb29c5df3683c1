#include "scene/input_follower.hpp"

#include "hand/postures.hpp"
#include "physics/body.hpp"
#include "scene/overloaded.hpp"

namespace prehend {
namespace {

/// Curl a second. A button closes in no time, but the thumb must still travel its path, round the
/// object and not onto it.
constexpr double fastest_closing = 4.0;

}  // namespace

HandPose InputFollower::start() {
  curls_.fill(1.0);
  return step();
}

HandPose InputFollower::step() {
  HandPose pose = std::visit(Overloaded{[this](const CurlInput& hand) {
                                          for (const Digit digit : all_digits) {
                                            curls_[digit] = std::clamp(
                                                hand.curls[digit], 0.0,
                                                curls_[digit] + fastest_closing * frame_time);
                                          }
                                          return HandPose{hand.wrist, curl_posture(curls_)};
                                        },
                                        [this](const AngleInput& hand) {
                                          curls_.fill(1.0);
                                          JointAngles angles = hand.angles;
                                          for (double& angle : angles) {
                                            angle *= degree;
                                          }
                                          return HandPose{hand.wrist, clamp_to_ranges(angles)};
                                        }},
                             input_.form);
  pose.wrist.rotation = glm::normalize(pose.wrist.rotation);
  return pose;
}

}  // namespace prehend
