#pragma once

#include "planner/candidate.hpp"
#include "planner/clearance.hpp"
#include "planner/closing.hpp"
#include "planner/holds.hpp"

namespace prehend {

/// Finds one-handed grasps of a target, a few at a time and the likeliest first.
class GraspSynthesis {
 public:
  /// The hand on the handle of a thing that `is_tipped` stays away from over its mouth.
  GraspSynthesis(const Target& target, bool is_tipped);

  /// From now on the digits may open less, and nudge loose things out of their way.
  void allow_stirring() { may_stir_ = true; }
  /// From now on it comes down at least so steeply, as the sine of the angle.
  void come_from_above(double steepness) { most_rise_ = -steepness; }

  /// Begins on grasps of that kind: power, or with the fingertips. With no part, any will do.
  void seek(bool is_power, std::optional<Part::Kind> part);

  /// The next few that have room and force closure, ranked with their quality. Empty at the end.
  std::vector<Candidate> next();

 private:
  struct Seed {
    const Hold* hold;
    /// As `Closing::grip` has it.
    Quat rotation;
    Part::Kind part;
    double doubt;
  };

  /// How the hand makes do with the room that there is.
  struct Leeway {
    /// Metres, to other loose things.
    double gap = Clearance::Gaps{}.loose;
    /// By which the digits open wider than the hold.
    double opening = 18.0 * millimetre;
    int fewer_fingers = 0;
  };

  void add_seed(const Hold& hold, const Vec3& forward, const Vec3& approach,
                std::optional<Part::Kind> wanted);
  const Closing& closing_for(double width, Part::Kind part, int fewer_fingers);
  std::optional<Candidate> realise(const Seed& seed, const Leeway& leeway);
  std::optional<Candidate> realise_in_heap(const Seed& seed);
  [[nodiscard]] std::vector<GraspContact> close(const Closing& closing, const Pose& wrist,
                                                std::size_t from) const;

  const Target& target_;
  Clearance clearance_;
  std::vector<Hold> holds_;
  std::map<int, Closing> closings_;
  bool is_tipped_;
  bool is_power_ = false;
  bool may_stir_ = false;
  double most_rise_ = 0.3;
  /// The likeliest is last.
  std::vector<Seed> seeds_;
  std::vector<Seed> taken_;
};

/// Whether any of the hand is over the vessel, beside its handle.
bool covers_mouth(const Target& target, const HandPose& pose);

/// Between two palms, the likeliest first.
std::vector<Candidate> two_handed_grasps(const Target& target);

/// With the tips of straight fingers, at a point of the surface and along a direction.
std::vector<Candidate> pokes(const Target& target, const Vec3& point, const Vec3& direction,
                             int fingers);

}  // namespace prehend
