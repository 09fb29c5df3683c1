#include "refine/capture.hpp"

#include <fmt/format.h>

#include "input/frame_pacer.hpp"
#include "prehend/error.hpp"
#include "prehend/simulation.hpp"
#include "refine/hand_change.hpp"
#include "scene/shapes.hpp"

namespace prehend {
namespace {

/// Metres from a joint to an object's box.
constexpr double near_enough = 0.03;
/// Steps: over which a change fades in or out, by which a grasp is ready before its object moves,
/// and for which an object is to stay where its path ends.
constexpr std::size_t fading_steps = 27;
constexpr std::size_t ready_steps = 12;
constexpr std::size_t staying_steps = 90;

using Marks = std::vector<bool>;

/// With no objects, the simulation only fits the hands, as it does in a replay.
PerSide<std::vector<CapturedHand>> fitted_hands(const Scene& scene,
                                                std::span<const InputFrame> frames,
                                                const SimulationSettings& settings) {
  Simulation empty{{scene.gravity, scene.hand, {}, scene.hand_model}, settings};
  FramePacer pacer{frames.front().time};
  PerSide<std::vector<CapturedHand>> hands;
  for (auto frame = frames.begin();;) {
    for (; frame != frames.end() && pacer.needs(frame->time); ++frame) {
      pacer.add(*frame);
    }
    const std::optional<InputFrame> input = pacer.step();
    if (!input) {
      return hands;
    }
    empty.set_input(*input);
    if (pacer.steps() > 1) {
      empty.step();
    }
    for (const Side side : both_sides) {
      CapturedHand hand = hands[side].empty() ? CapturedHand{} : hands[side].back();
      const std::optional<DrawnHand> drawn = empty.drawn_hand(side);
      hand.anatomy = empty.anatomy(side);
      hand.is_shown = drawn.has_value();
      if (drawn) {
        hand.pose = pose_of(drawn->tracked);
        const Skeleton skeleton = forward_kinematics(hand.anatomy, hand.pose);
        hand.pivot = Vec3{0.0};
        for (const Digit digit : all_digits) {
          hand.pivot += fingertip(hand.anatomy, skeleton, digit) / 5.0;
        }
      }
      hands[side].push_back(std::move(hand));
    }
  }
}

bool is_near(const CapturedHand& hand, const Bounds& box, const Pose& pose) {
  const Pose into = inverse(pose);
  const auto gap = [&](const Vec3& point) {
    const Vec3 local = into * point;
    return glm::distance(local, glm::clamp(local, box.low, box.high));
  };
  if (!hand.is_shown || gap(hand.pose.wrist.position) > 0.4) {
    return false;
  }
  const auto joints = openxr_joints(hand.anatomy, forward_kinematics(hand.anatomy, hand.pose));
  return std::any_of(joints.begin(), joints.end(),
                     [&](const Pose& joint) { return gap(joint.position) < near_enough; });
}

/// Where an object is thought to be at each step. Across a gap in its path, it waits until the hand
/// comes, and rides with that until it is where it is next seen.
std::vector<Pose> supposed_poses(const FollowedObject& object,
                                 const std::vector<CapturedHand>& hand) {
  const auto& waypoints = object.waypoints;
  std::size_t known = 0;
  while (!waypoints[known]) {
    ++known;
  }
  std::vector<Pose> poses(waypoints.size(), waypoints[known]->pose);
  for (std::size_t step = known + 1; step < poses.size(); ++step) {
    poses[step] = waypoints[step] ? waypoints[step]->pose : poses[step - 1];
    if (!waypoints[step]) {
      continue;
    }
    std::size_t taken = std::exchange(known, step);
    std::size_t left = step;
    while (taken < step && !is_near(hand[taken], object.box, poses[taken])) {
      ++taken;
    }
    while (left > taken && !is_near(hand[left], object.box, poses[step])) {
      poses[--left] = poses[step];
    }
    for (std::size_t i = taken + 1; i < left; ++i) {
      const auto riding = [&](std::size_t from) {
        return hand[i].pose.wrist * inverse(hand[from].pose.wrist) * poses[from];
      };
      poses[i] = interpolate(riding(taken), riding(left),
                             static_cast<double>(i - taken) / static_cast<double>(left - taken));
    }
  }
  return poses;
}

/// Marks the steps of a visit, from `begin` to `end`, in which the object is on its way, and gives
/// the first.
std::optional<std::size_t> mark_carrying(const std::vector<Pose>& poses, std::size_t begin,
                                         std::size_t end, Marks& carrying) {
  const auto differ = [&](std::size_t a, std::size_t b) {
    return pose_error(poses[a], poses[b]).over(least_motion) > 1.0;
  };
  std::size_t onset = begin;
  while (onset < end && !differ(begin, onset)) {
    ++onset;
  }
  std::size_t rest = end;
  while (end < poses.size() && rest > onset && !differ(end - 1, rest - 1)) {
    --rest;
  }
  if (onset >= rest) {
    return std::nullopt;
  }
  for (std::size_t step = onset - std::min(onset, ready_steps); step < rest; ++step) {
    carrying[step] = true;
  }
  return onset;
}

/// 1 at the marks, and falling smoothly to 0 away from them.
std::vector<double> faded(const Marks& marks) {
  std::vector<double> weights(marks.begin(), marks.end());
  constexpr double fall = 1.0 / fading_steps;
  for (std::size_t i = 1; i < weights.size(); ++i) {
    weights[i] = std::max(weights[i], weights[i - 1] - fall);
  }
  for (std::size_t i = weights.size() - 1; i-- > 0;) {
    weights[i] = std::max(weights[i], weights[i + 1] - fall);
  }
  for (double& weight : weights) {
    weight = weight < fall / 2.0 ? 0.0 : glm::smoothstep(0.0, 1.0, weight);
  }
  return weights;
}

/// Gives the hand its weights, and adds the steps at which it begins to move things.
void weigh(std::vector<CapturedHand>& hand, const std::vector<FollowedObject>& objects,
           std::vector<std::size_t>& onsets) {
  Marks near(hand.size());
  Marks carrying(hand.size());
  for (const FollowedObject& object : objects) {
    const std::vector<Pose> poses = supposed_poses(object, hand);
    for (std::size_t step = 0; step < hand.size(); ++step) {
      if (!is_near(hand[step], object.box, poses[step])) {
        continue;
      }
      // A visit outlasts a moment's bad tracking.
      const std::size_t begin = step;
      std::size_t end = step + 1;
      for (; step < std::min(hand.size(), end + fading_steps); ++step) {
        end = is_near(hand[step], object.box, poses[step]) ? step + 1 : end;
      }
      std::fill_n(near.begin() + static_cast<std::ptrdiff_t>(begin), end - begin, true);
      if (const auto onset = mark_carrying(poses, begin, end, carrying)) {
        onsets.push_back(*onset);
      }
    }
  }
  const std::vector<double> nearness = faded(near);
  const std::vector<double> carried = faded(carrying);
  for (std::size_t step = 0; step < hand.size(); ++step) {
    hand[step].nearness = nearness[step];
    hand[step].carrying = carried[step];
  }
}

/// As it was fitted, which passes over glitches, or as it was recorded, which does not lag.
bool keeps_still(const Capture& capture, Side side, std::size_t from, std::size_t to) {
  const CapturedHand& then = capture.hands[side][from];
  const CapturedHand& now = capture.hands[side][to];
  if (now.is_shown && glm::distance(then.pivot, now.pivot) < 2.0 * least_motion.distance &&
      pose_error(then.pose.wrist, now.pose.wrist).over(least_motion) < 2.0) {
    return true;
  }
  const auto recorded = [&](std::size_t step) -> const std::optional<HandInput>& {
    return std::partition_point(
               capture.frames.begin(), capture.frames.end() - 1,
               [&](const InputFrame& frame) { return capture.step_at(frame.time) < step; })
        ->hands[side];
  };
  const std::vector<double> moves =
      recorded(from) && recorded(to) ? fingertip_moves(*recorded(from), *recorded(to), now.anatomy)
                                     : std::vector<double>{};
  return !moves.empty() && *std::max_element(moves.begin(), moves.end()) < least_motion.distance;
}

/// An object that is in hands which go on moving cannot be expected to stay where its path ends.
bool stay_as_they_were(const Capture& capture, const FollowedObject& object, std::size_t step) {
  const Pose& end = object.waypoints[object.last_step]->pose;
  return std::all_of(both_sides.begin(), both_sides.end(), [&](Side side) {
    return (!is_near(capture.hands[side][object.last_step], object.box, end) &&
            !is_near(capture.hands[side][step], object.box, end)) ||
           keeps_still(capture, side, object.last_step, step);
  });
}

FollowedObject followed(const Capture& capture, const Simulation& simulation, ObjectId id,
                        const ObjectPath& path) {
  const ObjectState state = simulation.object_state(id);
  FollowedObject object{
      id,
      inverse(state.pose) * state.centre_of_mass,
      bounds_of(simulation.object_bounds(id, {state.centre_of_mass, state.pose.rotation})),
      {},
      capture.steps()};
  object.waypoints = waypoints_of(path, object.centre, capture.time_at(0), capture.steps());
  while (!object.waypoints[--object.last_step]) {
    if (object.last_step == 0) {
      throw InputError{fmt::format(
          "the path of '{}' runs from t = {} to {}, and has no pose within the recording, which "
          "runs from {} to {}; give both in seconds of the same clock",
          path.object, path.poses.front().time, path.poses.back().time, capture.frames.front().time,
          capture.frames.back().time)};
    }
  }
  const std::size_t end = std::min(capture.steps(), object.last_step + staying_steps);
  for (std::size_t step = object.last_step + 1;
       step < end && stay_as_they_were(capture, object, step); ++step) {
    object.waypoints[step] = object.waypoints[object.last_step];
  }
  return object;
}

}  // namespace

Capture::Capture(const Scene& scene, std::span<const InputFrame> recorded,
                 std::span<const ObjectPath> paths, const SimulationSettings& settings)
    : frames{recorded}, hands{fitted_hands(scene, recorded, settings)} {
  const Simulation simulation{scene, settings};
  for (const ObjectPath& path : paths) {
    const ObjectId id = object_named(scene, path.object);
    if (scene.objects[id].motion == Motion::simulated && !path.poses.empty()) {
      objects.push_back(followed(*this, simulation, id, path));
    }
  }
  if (objects.empty()) {
    throw InputError{"there is nothing to follow, as no simulated object of the scene has a path"};
  }
  for (const Side side : both_sides) {
    weigh(hands[side], objects, onsets);
  }
  std::sort(onsets.begin(), onsets.end());
}

std::size_t Capture::step_at(double time) const {
  const double step = std::round((time - frames.front().time) * frames_per_second);
  return static_cast<std::size_t>(std::clamp(step, 0.0, static_cast<double>(steps() - 1)));
}

double Capture::time_at(std::size_t step) const {
  return frames.front().time + static_cast<double>(step) / frames_per_second;
}

}  // namespace prehend
