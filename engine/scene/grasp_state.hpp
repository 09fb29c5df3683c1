#pragma once

#include "physics/body.hpp"
#include "physics/contact.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

/// Reports what one hand holds, from its contacts. It never moves anything.
class GraspState {
 public:
  explicit GraspState(Side side) : side_{side} {}

  /// Call it once for each frame. Adds the frame's events to `events`.
  void update(std::span<const Contact> contacts, std::span<const Body> bodies,
              const GraspThresholds& thresholds, std::vector<GraspEvent>& events);

  [[nodiscard]] const std::vector<std::size_t>& holding() const { return holding_; }
  [[nodiscard]] Gesture gesture() const { return gesture_; }

 private:
  struct Candidate {
    std::size_t object;
    bool is_held = false;
    /// How long the rules have disagreed with `is_held`.
    double doubt = 0.0;
  };

  Side side_;
  std::vector<Candidate> candidates_;
  std::vector<Contact> pressing_;
  std::vector<std::size_t> holding_;
  Gesture gesture_ = Gesture::free;
};

/// The rules of Chen, Hu and Yang 2018, section 3.2, over one hand's contacts with one object: the
/// thumb touches, and the line from it to another part of the hand lies in both friction cones.
bool is_valid_grasp(std::span<const Contact> contacts);

}  // namespace prehend
