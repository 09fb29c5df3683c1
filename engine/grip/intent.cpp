#include "grip/intent.hpp"

// Lengths are in metres and times in seconds.

namespace prehend {
namespace {

constexpr double rising_time = 0.2;
constexpr double alighting_time = 0.03;

constexpr double closing_memory = 1.0;
/// No hand grasps that has not closed this far, or this far again after it has put a thing down.
constexpr double least_closing = 0.002;
constexpr double least_reclosing = 0.008;
/// The widest apertures at which a grasp begins and goes on, in reaches.
constexpr double grasping_aperture = 1.0;
constexpr double widest_aperture = 2.6;
constexpr double reaching_aperture = 0.025;

/// A hand lets go once it has lately opened so far, and to such an aperture. Its grip fades over
/// the last `fade` of that.
struct Loosening {
  double opening;
  double aperture;
  double memory;
  double fade;
};

// The tracked aperture of a hand that carries something wanders by a centimetre. Yet one that has
// put a thing down leaves it with hardly any opening.
constexpr Loosening before_lifting{0.008, 0.003, 2.0, 0.002};
constexpr Loosening in_the_air{0.014, 0.013, 0.6, 0.01};
constexpr Loosening put_down{0.002, -0.015, 2.0, 0.002};

/// A grip that is eased in the air takes at least this long to fade, so that the user can let the
/// object slide and stop it again.
constexpr double easing_time = 0.6;

/// m/s, of the pads.
constexpr double opening_speed = 0.05;
/// In reaches, the gap at which the loaded pads have left the object. Those of a hand that is still
/// opening have to be farther, so that they are not in the way of what falls.
constexpr double left_gap = 1.9;
constexpr double leaving_gap = 2.2;

/// The overlaps between which a squeeze, and a wrap, go from 0 to 1.
constexpr double lightest_squeeze = 0.018;
constexpr double hardest_squeeze = 0.033;
constexpr double lightest_wrap = 0.017;
constexpr double fullest_wrap = 0.027;
/// The weight of each frame's reading.
constexpr double smoothing = 0.3;

double ramp(double value, double from, double to) {
  return std::clamp((value - from) / (to - from), 0.0, 1.0);
}

Loosening blend(const Loosening& a, const Loosening& b, double share) {
  return {glm::mix(a.opening, b.opening, share), glm::mix(a.aperture, b.aperture, share),
          glm::mix(a.memory, b.memory, share), glm::mix(a.fade, b.fade, share)};
}

}  // namespace

bool Intent::is_opening() const {
  return retreat_speed_ > opening_speed && aloft_ > 0.5;
}

void Intent::let_go() {
  phase_ = Phase::release;
  closed_ = 0.0;
}

void Intent::read_squeeze(const Enclosure& enclosure) {
  // One digit alone may seem deep because it has stubbed on the object.
  std::array<double, 5> gaps = enclosure.gaps;
  std::sort(gaps.begin(), gaps.end());
  squeeze_ =
      glm::mix(squeeze_, ramp(-enclosure.aperture, lightest_squeeze, hardest_squeeze), smoothing);
  wrap_ = glm::mix(wrap_, ramp(-gaps[1], lightest_wrap, fullest_wrap), smoothing);
}

void Intent::read_loosening(const Enclosure& enclosure, double reach, double interval) {
  const Loosening rule = has_carried_ ? blend(put_down, in_the_air, aloft_) : before_lifting;
  opened_ = std::max(opened_ * (1.0 - interval / rule.memory) - enclosure.closing, 0.0);
  // A hand that has opened a long way is not waited for: round something wide, it may never clear.
  const double haste = 0.02 * ramp(opened_, 0.025, 0.075);
  retreat_speed_ = enclosure.retreat > 0.0
                       ? glm::mix(retreat_speed_, enclosure.retreat / interval, smoothing)
                       : 0.0;
  // A pad that touches with its side stays near while the hand opens, and keeps the aperture small.
  const double slack =
      std::max({std::min(opened_ - rule.opening, enclosure.aperture + haste - rule.aperture),
                enclosure.aperture - widest_aperture * reach,
                enclosure.loaded_gap - (is_opening() ? leaving_gap : left_gap) * reach});
  const bool eases = aloft_ == 1.0 && !is_opening() && haste == 0.0;
  tightness_ = std::max(ramp(-slack, 0.0, std::min(rule.fade, reach)),
                        eases ? tightness_ - interval / easing_time : 0.0);
  if (tightness_ == 0.0) {
    let_go();
  }
}

void Intent::update(const Enclosure& enclosure, bool is_supported, double reach, double interval) {
  aloft_ = std::clamp(aloft_ + interval / (is_supported ? -alighting_time : rising_time), 0.0, 1.0);
  closed_ = std::max(closed_ * (1.0 - interval / closing_memory) + enclosure.closing, 0.0);
  if (phase_ != Phase::grasp && closed_ > (has_carried_ ? least_reclosing : least_closing) &&
      enclosure.aperture < std::min(2.0 * closed_, grasping_aperture * reach)) {
    phase_ = Phase::grasp;
    opened_ = squeeze_ = wrap_ = retreat_speed_ = 0.0;
    has_carried_ = false;
    tightness_ = 1.0;
  }
  const bool approaches = phase_ == Phase::approach && closed_ > least_closing &&
                          enclosure.aperture < reaching_aperture;
  is_reaching_ = !has_carried_ && aloft_ < 0.5 && (approaches || phase_ == Phase::grasp);
  if (phase_ == Phase::grasp) {
    has_carried_ = has_carried_ || aloft_ == 1.0;
    read_squeeze(enclosure);
    read_loosening(enclosure, reach, interval);
  }
}

}  // namespace prehend
