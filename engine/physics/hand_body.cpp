#include "physics/hand_body.hpp"

#include <numeric>

#include "physics/finger_drive.hpp"

#include "physics/substep.hpp"

namespace prehend {
namespace {

constexpr double hand_mass = 0.5;
/// m². The hand's inertia is its mass times this, and the wrist's springs are the arm's times it.
constexpr double gyration_squared = 0.006;
/// N. The hand leans on a fixed surface with no more than this, however deep the tracked one is.
constexpr double leaning_force = 8.0;

constexpr double inertia_per_torque = 2e-6;
constexpr double drive_per_torque = damping_per_torque + h * stiffness_per_torque;
/// rad/s. A free joint turns as fast as a real one. At an object it is held to the speed at which
/// its drive gives just that torque when stalled.
constexpr double free_rate = 25.0;
constexpr double stalling_rate = 1.0 / drive_per_torque;

// People close their fingers lightly, tighten once they touch, and grip harder for a heavier load.
// A hand that squeezed with all its strength from the start would tip, shove and eject things.
constexpr double landing_effort = 0.01;
/// s. A digit's effort grows e-fold in the first time while it presses, and fades as fast when
/// free. It grows in the second once the arm moves this fast (m/s), to snatch or to catch.
constexpr double tightening_time = 0.09;
constexpr double snatching_time = 0.02;
constexpr double snatching_speed = 0.05;

/// The hand is letting go while its touching digits are, on average, this much more open than they
/// lately were (s); tracking noise is far less. The last digit to leave then does not flick the
/// object away.
constexpr double letting_go_angle = 12.0 * degree;
constexpr double lately = 0.1;

// A finger resists being forced open far more strongly than it closes, as its tendon's friction and
// its stretched muscle make a real one do. A joint that is forced back from the ground it has
// gained resists with up to this many times its torque, within this many radians. That keeps a
// light grasp from shifting.
constexpr double bracing = 20.0;
constexpr double bracing_give = 3.0 * degree;

Vec3 centre_of(const Anatomy& anatomy, const Pose& wrist) {
  return wrist * (Vec3{0.0, -0.01, -0.06} * anatomy.girth);
}

/// The last three angles of any digit are, or include, its flexions.
double closure_of(const JointAngles& angles, Digit digit) {
  const std::size_t end = first_angle_of[digit] + angle_count_of[digit];
  return angles[end - 3] + angles[end - 2] + angles[end - 1];
}

}  // namespace

Link link_of(const Link& base, Bone bone) {
  const std::size_t joints = angles_moving(bone);
  return {base.rigid, joints > 0 ? base.chain + digit_of(bone) : no_node, joints};
}

HandBody::HandBody(const Anatomy& anatomy, const HandPose& pose)
    : anatomy_{anatomy},
      flesh_{make_flesh(anatomy)},
      pads_(flesh_.size()),
      last_target_{pose},
      target_{pose},
      ground_gained_{pose.angles} {
  place(pose);
}

Vec3 HandBody::centre() const {
  return centre_of(anatomy_, pose_.wrist);
}

double HandBody::lag() const {
  return glm::distance(centre(), centre_of(anatomy_, target_.wrist));
}

Bone HandBody::bone_at(std::size_t pad, const Vec3& point) const {
  const auto& [start, end] = flesh_[pad].ends;
  const Segment& axis = pads_[pad].shape.axis();
  // The thumb drags most of its web along, and must feel what that meets.
  const double border = digit_of(end.bone) == thumb ? 0.2 : 0.5;
  return start.bone == end.bone || nearest_fraction(axis.start, axis.end, point) < border
             ? start.bone
             : end.bone;
}

Vec3 HandBody::velocity_at(Bone bone, const Vec3& point) const {
  return velocity_ + glm::cross(spin_, point - centre()) + velocity_from(rates_, bone, point);
}

void HandBody::follow(const HandPose& target) {
  double opened = 0.0;
  double digits = 0.0;
  for (const Digit digit : all_digits) {
    const double closure = closure_of(target.angles, digit);
    double& recent = recent_closures_[digit];
    recent = touches_[digit] ? glm::mix(recent, closure, frame_time / lately) : closure;
    if (touches_[digit]) {
      opened += recent - closure;

      digits += 1.0;
    }
  }
  is_letting_go_ = opened > letting_go_angle * digits;
  last_target_ = target_;
  target_ = target;
  jolt_ = 0.0;
}

void HandBody::ease_to(const HandPose& target) {
  follow(target);
  last_target_ = target;
  easing_time_ = 0.0;
}

void HandBody::resize(const Anatomy& anatomy) {
  anatomy_ = anatomy;
  flesh_ = make_flesh(anatomy);
  place(pose_);
}

void HandBody::carry(const Pose& motion) {
  target_.wrist = motion * target_.wrist;
  velocity_ = motion.rotation * velocity_;
  spin_ = motion.rotation * spin_;
  place({motion * pose_.wrist, pose_.angles});
}

void HandBody::halt() {
  velocity_ = spin_ = Vec3{0.0};
  rates_ = {};
}

void HandBody::place(const HandPose& pose) {
  pose_ = pose;
  skeleton_ = forward_kinematics(anatomy_, pose_);
  bounds_ = {};
  for (std::size_t pad = 0; pad < pads_.size(); ++pad) {
    const auto& [start, end] = flesh_[pad].ends;
    pads_[pad].shape = Convex::capsule({skeleton_.bones[start.bone] * start.centre, start.radius},
                                       {skeleton_.bones[end.bone] * end.centre, end.radius});
    bounds_.add(pads_[pad].shape.bounds());
  }
}

// Eq. 6 of the geometry-driven physics paper, implicit, and with the damper acting on the velocity
// relative to the tracked hand's, so that steady motion has no lag.
void HandBody::plan_wrist(const Pose& from, const Pose& to, const CouplingSettings& coupling) {
  coupling_weight_ = coupling.damping + h * coupling.stiffness;
  const double gain = coupling.stiffness / coupling_weight_;
  const Vec3 start = centre_of(anatomy_, from);
  const Vec3 lag = start - centre();
  const Vec3 turn = rotation_vector(from.rotation * glm::conjugate(pose_.wrist.rotation));
  // m/s, and the same at 5 cm from the axis of a turn.
  double fastest = infinity;
  if (easing_time_) {
    *easing_time_ += h;
    fastest = std::min(0.1 + *easing_time_, 0.6);
  }
  if (glm::length(lag) + 0.05 * glm::length(turn) < 5.0 * millimetre) {
    easing_time_.reset();
  }
  // From far away the hand returns no faster than it can brake.
  const auto returning = [&](const Vec3& error, double braking, double limit) {
    return clamp_length(gain * error, std::min(std::sqrt(braking * glm::length(error)), limit));
  };
  wanted_velocity_ = (centre_of(anatomy_, to) - start) / h +
                     returning(lag, 0.5 * coupling.strength / hand_mass, fastest);
  wanted_spin_ = rotation_vector(to.rotation * glm::conjugate(from.rotation)) / h +
                 returning(turn, 0.5 * coupling.wrist_strength / (hand_mass * gyration_squared),
                           fastest / 0.05);
}

void HandBody::plan_joints(const JointAngles& from, const JointAngles& to) {
  for (const Digit digit : all_digits) {
    // A digit on an object follows by its spring alone, or tracking noise would shake its grip.
    const double anticipation = touches_[digit] && !is_letting_go_ ? 0.0 : 1.0;
    for (std::size_t i = first_angle_of[digit]; i < first_angle_of[digit] + angle_count_of[digit];
         ++i) {
      const double rate = anticipation * (to[i] - from[i]) / h +
                          stiffness_per_torque / drive_per_torque * (from[i] - pose_.angles[i]);
      wanted_rates_[i] = std::clamp(rate, -free_rate, free_rate);
    }
  }
}

void HandBody::measure_reach() {
  const double fastest_spin = std::max(glm::length(spin_), glm::length(wanted_spin_));
  reach_ = h * (std::max(glm::length(velocity_), glm::length(wanted_velocity_)) +
                fastest_spin * 0.14 * anatomy_.girth);
  for (std::size_t pad = 0; pad < pads_.size(); ++pad) {
    const Bone bone = flesh_[pad].ends[1].bone;
    const Digit digit = digit_of(bone);
    const double limit = touches_[digit] ? stalling_rate : free_rate;
    Vec3 velocity{0.0};
    for (std::size_t i = first_angle_of[digit]; i < first_angle_of[digit] + angles_moving(bone);
         ++i) {
      const Hinge& hinge = skeleton_.hinges[i];
      velocity += std::clamp(wanted_rates_[i], -limit, limit) *
                  glm::cross(hinge.axis, pads_[pad].shape.axis().end - hinge.origin);
    }
    pads_[pad].reach = h * glm::length(velocity);
    const Bounds& box = pads_[pad].shape.bounds();
    bounds_.add({box.low - pads_[pad].reach, box.high + pads_[pad].reach});
  }
}

void HandBody::plan(int substep, const SimulationSettings& settings) {
  const double start = static_cast<double>(substep) / substeps_per_frame;
  const HandPose from = interpolate(last_target_, target_, start);
  const HandPose to = interpolate(last_target_, target_, start + 1.0 / substeps_per_frame);
  plan_wrist(from.wrist, to.wrist, settings.coupling);
  plan_joints(from.angles, to.angles);
  next_angles_ = to.angles;
  measure_reach();
  for (const Digit digit : all_digits) {
    for (std::size_t i = first_angle_of[digit]; i < first_angle_of[digit] + angle_count_of[digit];
         ++i) {
      const double angle = pose_.angles[i];
      const double room = std::clamp(to.angles[i] - angle, -bracing_give, bracing_give);
      ground_gained_[i] = touches_[digit]
                              ? std::clamp(ground_gained_[i], angle + std::min(room, 0.0),
                                           angle + std::max(room, 0.0))
                              : angle;
    }
  }
  touches_.fill(false);
  pushes_.fill(false);
  waits_.fill(false);
}

void HandBody::yield_to(const Vec3& normal, double gap) {
  const double allowed = -std::max(gap, 0.0) / h - leaning_force / coupling_weight_;
  wanted_velocity_ += normal * std::max(0.0, allowed - glm::dot(normal, wanted_velocity_));
}

Vec3 HandBody::velocity_from(const JointAngles& rates, Bone bone, const Vec3& point) const {
  Vec3 velocity{0.0};
  const std::size_t first = first_angle_of[digit_of(bone)];
  for (std::size_t angle = first; angle < first + angles_moving(bone); ++angle) {
    const Hinge& hinge = skeleton_.hinges[angle];
    velocity += rates[angle] * glm::cross(hinge.axis, point - hinge.origin);
  }
  return velocity;
}

void HandBody::note_touch(Bone bone, const Vec3& point, const Vec3& outward) {
  if (angles_moving(bone) == 0) {
    return;
  }
  const Digit digit = digit_of(bone);
  touches_[digit] = true;
  if (!is_letting_go_) {
    return;
  }
  const std::size_t first = first_angle_of[digit];
  const std::size_t end = first + angles_moving(bone);
  JointAngles retreat{};
  for (std::size_t i = first; i < end; ++i) {
    const Hinge& hinge = skeleton_.hinges[i];
    retreat[i] = std::clamp(wanted_rates_[i], -stalling_rate, stalling_rate) *
                 glm::dot(glm::cross(hinge.axis, point - hinge.origin), outward);
  }
  if (std::accumulate(retreat.begin(), retreat.end(), 0.0) < 0.0) {
    pushes_[digit] = true;
    // The joints that drive it into the object wait, while the others draw it clear.
    for (std::size_t i = first; i < end; ++i) {
      waits_[i] = waits_[i] || retreat[i] < 0.0;
    }
  }
}

bool HandBody::is_releasing() const {
  return is_letting_go_ && 2 * std::count(pushes_.begin(), pushes_.end(), true) <=
                               std::count(touches_.begin(), touches_.end(), true);
}

void HandBody::feel(const std::array<bool, 5>& pressing, double load, double pressure) {
  jolt_ += h * std::max(0.0, pressure - pressure_);
  pressure_ = pressure;
  constexpr double change = h / tightening_time;
  const bool presses = std::find(pressing.begin(), pressing.end(), true) != pressing.end();
  greatest_load_ = presses ? std::max(greatest_load_, load) : greatest_load_ * (1.0 - change);
  const double goal = effort_for(greatest_load_);
  const bool hurries = glm::length(wanted_velocity_) > snatching_speed;
  const double growth = 1.0 + (hurries ? h / snatching_time : change);
  for (const Digit digit : all_digits) {
    efforts_[digit] = std::clamp(efforts_[digit] * (pressing[digit] ? growth : 1.0 - change),
                                 landing_effort, goal);
  }
}

void HandBody::add_digit(Problem& problem, Digit digit, const Vec3& origin, double strength) const {
  const std::size_t chain = problem.chains.size();
  ChainNode& node = problem.chains.emplace_back();
  for (std::size_t joint = 0; joint < angle_count_of[digit]; ++joint) {
    const std::size_t i = first_angle_of[digit] + joint;
    const Hinge& hinge = skeleton_.hinges[i];
    const double torque = strength * joint_torques[i];
    const double full_drive = h * drive_per_torque * torque;
    const double drive = efforts_[digit] * full_drive;
    const double inertia = inertia_per_torque * torque;
    const double wanted = touches_[digit]
                              ? std::clamp(wanted_rates_[i], -stalling_rate, stalling_rate)
                              : wanted_rates_[i];
    node.joints[joint] = {
        {glm::cross(hinge.origin - origin, hinge.axis), hinge.axis},
        drive + inertia,
        (drive * (waits_[i] ? 0.0 : wanted) + inertia * rates_[i]) / (drive + inertia),
        rates_[i]};

    // Limits are all but rigid. A blow can turn a joint far in one substep.
    const double limit_weight = 1000.0 * full_drive;
    const double to_lower = (hinge.lower - hinge.angle) / h;
    const double to_upper = (hinge.upper - hinge.angle) / h;
    const double within = free_rate + 30.0 * reach_ / h;
    if (-to_lower < within) {
      problem.joint_terms.push_back({chain, joint, limit_weight, to_lower, 0.0, infinity});
    }
    if (to_upper < within) {
      problem.joint_terms.push_back({chain, joint, limit_weight, to_upper, -infinity, 0.0});
    }

    if (touches_[digit] && !is_releasing()) {
      // The joint is free between the ground it has gained and its target, and braced outside.
      constexpr double settling = 3.0 * h;
      const double most = h * bracing * torque;
      const double weight = most * settling / bracing_give;
      const auto [low, high] = std::minmax(ground_gained_[i], next_angles_[i]);
      if (hinge.angle - low < bracing_give) {
        problem.joint_terms.push_back(
            {chain, joint, weight, (low - hinge.angle) / settling, 0.0, most});
      }
      if (high - hinge.angle < bracing_give) {
        problem.joint_terms.push_back(
            {chain, joint, weight, (high - hinge.angle) / settling, -most, 0.0});
      }
    }
  }
}

void HandBody::add_to(Problem& problem, const Vec3& origin,
                      const SimulationSettings& settings) const {
  const Link base{problem.rigids.size(), problem.chains.size(), 0};
  const Vec3 arm = centre() - origin;
  const Twist twist{velocity_ - glm::cross(spin_, arm), spin_};
  problem.rigids.push_back({hand_mass, arm, Mat3{hand_mass * gyration_squared}, twist, twist});

  PointTerm& coupling = problem.point_terms.emplace_back();
  coupling.a = link_of(base, wrist_bone);
  coupling.point = arm;
  coupling.slide = {h * coupling_weight_, wanted_velocity_, h * settings.coupling.strength};
  coupling.turn = {h * coupling_weight_ * gyration_squared, wanted_spin_,
                   h * settings.coupling.wrist_strength};
  for (const Digit digit : all_digits) {
    add_digit(problem, digit, origin, settings.grip.strength);
  }
}

void HandBody::advance(const Problem& problem, const Link& base, const Vec3& origin) {
  const Twist& twist = problem.rigids[base.rigid].twist;
  velocity_ = twist.at(centre() - origin);
  spin_ = twist.angular;
  HandPose next = pose_;
  next.wrist.rotation = glm::normalize(from_rotation_vector(spin_ * h) * pose_.wrist.rotation);
  next.wrist.position += centre() + velocity_ * h - centre_of(anatomy_, next.wrist);
  for (const Digit digit : all_digits) {
    for (std::size_t joint = 0; joint < angle_count_of[digit]; ++joint) {
      const std::size_t i = first_angle_of[digit] + joint;
      rates_[i] = problem.chains[base.chain + digit].joints[joint].rate;
      next.angles[i] += rates_[i] * h;
    }
  }
  next.angles = clamp_to_ranges(next.angles);
  place(next);
}

}  // namespace prehend
