#include "grip/controller.hpp"

#include <utility>

#include "grip/landing.hpp"

namespace prehend {
namespace {

/// m, at a help of 1.
constexpr double greatest_reach = 0.01;
/// In reaches: the gaps at which a digit joins a grasp, if it opposes something and if not, and
/// leaves.
constexpr double joining_gap = 1.5;
constexpr double lone_joining_gap = 1.0;
constexpr double parting_gap = 2.1;
/// s. A grasp outlasts the loss of its object by the first, and the hand avoids it for the second.
constexpr double patience = 0.1;
constexpr double memory = 0.4;

/// m. A landing digit aims this far inside the surface, and a leaving one this far off it.
constexpr double landing_depth = 2.0 * millimetre;
constexpr double leaving_clearance = 0.007;
/// A leaving joint turns this far in a frame, and more for each metre that it is clear, so that its
/// pad lifts off before it slides.
constexpr double first_leaving_turn = 0.1;
constexpr double leaving_turn_per_gap = 40.0;

// People close their fingers lightly, so that the first to arrive does not shove the object over.
constexpr double free_effort = 0.01;
constexpr double landing_effort_per_kilogram = 0.3;
constexpr double lightest_landing = 0.002;
constexpr double hardest_landing = 0.015;
/// A digit that pushes something tightens e-fold in this time (s): up to this effort and that for
/// each newton of its weight, but no more than the last.
constexpr double tightening_time = 0.05;
constexpr double pushing_effort = 0.2;
constexpr double pushing_per_newton = 0.1;
constexpr double hardest_push = 1.5;
/// With more, a joint that hurried into something would strike it hard.
constexpr double hurrying_effort = 0.04;

bool presses_on(const SensedObject& object, Digit digit) {
  return std::any_of(object.samples.begin(), object.samples.end(),
                     [&](const ContactSample& sample) {
                       return sample.pressure() > 0.0 && digit_of(sample.bone) == digit &&
                              angles_moving(sample.bone) > 0;
                     });
}

void leave_by_steps(const Observation& observed, const SensedObject& object, Digit digit,
                    JointAngles& goal) {
  const double gap = least_gaps(
      object, [](const ContactSample& sample) { return std::max(sample.gap, 0.0); })[digit];
  const std::size_t first = first_angle_of[digit];
  const std::size_t end = first + angle_count_of[digit];
  double widest = 1e-9;
  for (std::size_t i = first; i < end; ++i) {
    widest = std::max(widest, std::abs(goal[i] - observed.pose.angles[i]));
  }
  const double share = std::min(1.0, (first_leaving_turn + leaving_turn_per_gap * gap) / widest);
  for (std::size_t i = first; i < end; ++i) {
    goal[i] = glm::mix(observed.pose.angles[i], goal[i], share);
  }
}

}  // namespace

const SensedObject* GripController::notice(const Observation& observed, double reach) {
  const SensedObject* best = nullptr;
  opposition_ = {};
  for (const SensedObject& object : observed.objects) {
    if (reach == 0.0 || grasped().value_or(object.number) != object.number) {
      continue;
    }
    const Opposition opposition = opposition_of(observed, object);
    if (opposition.aperture < opposition_.aperture ||
        (object.number == object_ && !opposition_.exists())) {
      best = &object;
      opposition_ = opposition;
    }
  }
  if (intent_.is_settling() && (placing_.is_done() || best == nullptr)) {
    intent_.let_go();
  }
  time_unseen_ =
      intent_.is_settling() || opposition_.exists() ? 0.0 : time_unseen_ + observed.interval;
  if (best == nullptr || time_unseen_ > memory) {
    object_.reset();
    intent_ = {};
    return nullptr;
  }
  if (std::exchange(object_, best->number) != best->number) {
    intent_ = {};
  }
  if (opposition_.exists()) {
    intent_.update(observed, opposition_, *best, reach);
  } else if (time_unseen_ > patience && grasped()) {
    intent_.let_go();
  }
  return best;
}

void GripController::forget(std::size_t object) {
  placing_.forget(object);
  if (object_ == object) {
    object_.reset();
    intent_ = {};
  }
}

void GripController::take_hold(const Frame& frame) {
  for (const Digit digit : all_digits) {
    const double joining = opposition_.gaps[digit] < infinity ? joining_gap : lone_joining_gap;
    const double widest = (members_[digit] ? parting_gap : joining) * frame.reach;
    members_[digit] =
        intent_.is_settling() ? members_[digit] : grasped() && frame.gaps[digit] < widest;
  }
  time_unclamped_ = opposition_.is_clamped ? 0.0 : time_unclamped_ + frame.observed.interval;
  if (frame.object == nullptr || !grasped() || time_unclamped_ > patience) {
    hold_.reset();
    return;
  }
  if (!hold_ && opposition_.is_clamped) {
    hold_.emplace();
  }
  if (hold_) {
    hold_->update(frame.observed, *frame.object, intent_, {members_, frame.aim, frame.strength},
                  drive_.joints);
  }
}

JointAngles GripController::goal_of(const Frame& frame, Digit digit, std::size_t kept) const {
  JointAngles goal =
      intent_.is_settling() && members_[digit] ? frame.observed.pose.angles : frame.aim;
  if (frame.object == nullptr) {
    return goal;
  }
  const std::size_t first = first_angle_of[digit];
  std::copy_n(&frame.observed.pose.angles[first], kept, &goal[first]);
  Landing landing{.digit = digit, .most_out = frame.reach, .kept = kept};
  if (intent_.phase() == Intent::Phase::release) {
    leave_by_steps(frame.observed, *frame.object, digit, goal);
    landing.clearance = leaving_clearance;
    landing.most_out = 2.0 * frame.reach;
  } else if (members_[digit] || hold_) {
    landing.clearance = -landing_depth;
    landing.most_in = members_[digit] ? frame.reach + landing_depth : 0.0;
  }
  land(frame.anatomy, frame.observed, *frame.object, landing, goal);
  return goal;
}

double GripController::effort_of(const Frame& frame, Digit digit, bool waits) {
  const Observation& observed = frame.observed;
  double most = observed.leans[digit] ? pushing_effort : 0.0;
  for (const SensedObject& object : observed.objects) {
    if (presses_on(object, digit) && !(waits && &object == frame.object)) {
      most = std::max(most, hold_ ? hold_->effort()
                                  : std::min(pushing_effort + pushing_per_newton * object.weight(),
                                             hardest_push));
    }
  }
  const double least = frame.object != nullptr && frame.object->mass > 0.0
                           ? std::clamp(landing_effort_per_kilogram * frame.object->mass,
                                        lightest_landing, hardest_landing)
                           : free_effort;
  double& effort = efforts_[digit];
  effort =
      std::max(most > 0.0 ? std::min(effort * (1.0 + observed.interval / tightening_time), most)
                          : effort / 2.0,
               least);
  return effort;
}

void GripController::drive_digit(const Frame& frame, Digit digit) {
  const Observation& observed = frame.observed;
  const std::size_t kept = hold_ ? hold_->driven_joints(digit) : 0;
  const bool leaves = intent_.phase() == Intent::Phase::release;
  // A digit that is no farther in than it can be helped out stays soft, and waits for the others.
  // But it bears what lies on it.
  const bool waits =
      frame.object != nullptr &&
      (hold_ || leaves || (frame.gaps[digit] > -frame.reach && frame.object->is_supported));
  const bool is_braced = observed.is_near_things && (!waits || observed.leans[digit]);
  const double effort = effort_of(frame, digit, waits);
  const JointAngles goal = goal_of(frame, digit, kept);
  for (std::size_t i = first_angle_of[digit] + kept;
       i < first_angle_of[digit] + angle_count_of[digit]; ++i) {
    const double angle = observed.pose.angles[i];
    const double unit = frame.strength * joint_torques[i];
    const double step = observed.tracked_to.angles[i] - observed.tracked_from.angles[i];
    JointDrive& drive = drive_.joints[i];
    drive = {.from = leaves ? angle : goal[i] - step,
             .to = goal[i],
             .following_torque = effort * unit,
             .may_hurry = effort < hurrying_effort,
             .brace = is_braced ? ratchet(drive.brace, angle, goal[i], bracing_stiffness * unit,
                                          (greatest_effort - effort) * unit)
                                : Brace{}};
  }
}

const HandDrive& GripController::update(const Anatomy& anatomy, const Observation& observed,
                                        const GripSettings& settings) {
  const double reach = settings.help * greatest_reach;
  const SensedObject* object = notice(observed, reach);
  const std::optional<GraspTarget> target =
      object == nullptr ? std::nullopt
                        : std::optional<GraspTarget>{{*object, opposition_, intent_}};
  const Frame frame{anatomy,
                    observed,
                    object,
                    object == nullptr ? std::array<double, 5>{} : tracked_gaps(observed, *object),
                    seating_.aim(anatomy, observed, target, reach),
                    reach,
                    settings.strength};
  take_hold(frame);
  for (const Digit digit : all_digits) {
    drive_digit(frame, digit);
  }
  if (object != nullptr && intent_.is_reaching() && !hold_) {
    shift_ += seating_.lay_on_bed(anatomy, observed, *object,
                                  {Pose{shift_} * observed.tracked_to.wrist, frame.aim});
  }
  shift_ = seat_wrist(observed, target, drive_.joints, hold_.has_value(), shift_, reach);
  drive_.wrist_from = drive_.wrist_to;
  drive_.wrist_to = Pose{glm::conjugate(observed.tracked_to.wrist.rotation) * shift_} *
                    placing_.update(observed, target, reach);
  return drive_;
}

}  // namespace prehend
