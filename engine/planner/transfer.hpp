#pragma once

#include "planner/candidate.hpp"
#include "planner/clearance.hpp"
#include "planner/performance.hpp"

namespace prehend {

/// Carries a target from where it lies into a box of space.
class Transfer {
 public:
  Transfer(const Target& target, const Bounds& goal);

  /// Whether the goal has room for it, as it is turned.
  [[nodiscard]] bool has_place() const { return !places_.empty(); }
  /// Plays it with that grasp. False if it did not get there, and alone.
  bool perform(const HandMove& grasp, Performance& performance) const;

 private:
  struct Place {
    Vec3 shift;
    /// Metres round the target there.
    double room;
  };

  [[nodiscard]] Place roomiest_near(Place place, double step) const;
  /// The least at which a wrist can go level from over one place to over another.
  [[nodiscard]] std::optional<double> height_between(const HandPose& from, const HandPose& to,
                                                     bool carries) const;
  bool reach(const HandMove& grasp, Performance& performance) const;
  void insert(const Place& place, double rise, Performance& performance) const;
  [[nodiscard]] bool is_alone_in_hand(const Performance& performance) const;

  const Target& target_;
  Bounds goal_;
  Clearance clearance_;
  /// The best first.
  std::vector<Place> places_;
};

}  // namespace prehend
