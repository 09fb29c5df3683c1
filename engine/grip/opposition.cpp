#include "grip/opposition.hpp"

namespace prehend {
namespace {

/// Of the angle between two normals. Digits that come down on an object's top begin to enclose it
/// well before they could hold it.
constexpr double enclosing_cosine = 0.5;
/// A surface that lies further round than this, toward a bone's back, is not gripped by it.
constexpr double backmost_cosine = 0.5;
constexpr double clamping_gap = 0.002;
/// m. In the choice of the best pair, this much gap weighs as much as normals 60° from opposite.
constexpr double costly_gap = 0.02;
/// m. An overlap beyond this is a squeeze, and says no more about where the object is.
constexpr double deepest_evidence = 0.01;

enum class Region { none, palm, thumb, finger };

struct Reading {
  const Feeler* feeler;
  Region region;
  /// Of the tracked hand, and how much its joints narrow that in this frame.
  double gap;
  double closing;
};

Region region_of(const Feeler& feeler, const Skeleton& skeleton) {
  const Bone bone = feeler.bone;
  if (glm::dot(feeler.normal, skeleton.bones[bone].rotation * unit_y) > backmost_cosine) {
    return Region::none;
  }
  if (is_phalanx(bone) && digit_of(bone) == thumb) {
    return Region::thumb;
  }
  // The roots of the fingers move too little to tell whether the hand is closing or opening.
  return bone > proximal_of(digit_of(bone)) ? Region::finger : Region::palm;
}

bool oppose(const Reading& a, const Reading& b) {
  // Round a rim, two surfaces may face each other with the object behind them and not between.
  constexpr double pad_sinking = 2.0 * millimetre;
  return a.region != b.region && glm::dot(a.feeler->normal, b.feeler->normal) < enclosing_cosine &&
         glm::dot(b.feeler->point - a.feeler->point, a.feeler->normal - b.feeler->normal) >
             -pad_sinking;
}

void add_pair(Opposition& opposition, const Reading& a, const Reading& b, double& least_cost) {
  for (const Reading* each : {&a, &b}) {
    if (is_phalanx(each->feeler->bone)) {
      double& gap = opposition.gaps[digit_of(each->feeler->bone)];
      gap = std::min(gap, each->gap);
    }
  }
  if (a.gap + b.gap < opposition.aperture) {
    opposition.aperture = a.gap + b.gap;
    opposition.closing = a.closing + b.closing;
  }
  const Vec3& first = a.feeler->normal;
  const Vec3& second = b.feeler->normal;
  opposition.is_clamped =
      opposition.is_clamped ||
      (glm::dot(first, second) < 0.0 &&
       std::max(a.feeler->gap, 0.0) + std::max(b.feeler->gap, 0.0) <= clamping_gap);
  if (const double cost =
          glm::length(first + second) + (std::max(a.gap, 0.0) + std::max(b.gap, 0.0)) / costly_gap;
      cost < least_cost) {
    least_cost = cost;
    opposition.escape = first + second;
    opposition.offset = a.region == Region::palm || b.region == Region::palm
                            ? Vec3{0.0}
                            : (first * std::max(a.gap, -deepest_evidence) +
                               second * std::max(b.gap, -deepest_evidence)) /
                                  2.0;
  }
}

}  // namespace

Opposition opposition_of(const Senses& senses, const SensedObject& object) {
  const JointAngles turns = turns_between(senses.pose.angles, senses.tracked_to.angles);
  const JointAngles step = turns_between(senses.tracked_from.angles, senses.tracked_to.angles);
  std::array<Reading, 3 * bone_count> readings;
  std::size_t count = 0;
  Opposition opposition;
  double least_cost = infinity;
  double pressure = 1e-9;
  for (const Feeler& feeler : object.feelers) {
    const Region region = region_of(feeler, senses.skeleton);
    if (region == Region::none || count == readings.size()) {
      continue;
    }
    const Reading reading{&feeler, region, gap_after(feeler, senses.skeleton, turns),
                          feeler.gap - gap_after(feeler, senses.skeleton, step)};
    for (const Reading& other : std::span{readings}.first(count)) {
      if (oppose(reading, other)) {
        add_pair(opposition, reading, other, least_cost);
      }
    }
    if (region != Region::palm) {
      opposition.loaded_gap += feeler.pressure() * reading.gap;
      opposition.retreat -= feeler.pressure() * reading.closing;
      pressure += feeler.pressure();
    }
    readings[count++] = reading;
  }
  opposition.loaded_gap /= pressure;
  opposition.retreat /= pressure;
  return opposition;
}

}  // namespace prehend
