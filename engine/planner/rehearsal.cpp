#include "planner/rehearsal.hpp"

#include "hand_mesh/skin.hpp"
#include "planner/handle_loop.hpp"
#include "simulation/grasp_quality.hpp"

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

constexpr double lift_height = 0.2;

/// Plays a candidate in a simulation of its own, through the same input as a user's hand.
class Rehearsal {
 public:
  /// How far along each thing is.
  struct Cue {
    double approach = 0.0;
    double closure = 0.0;
    Pose carried{};
  };

  Rehearsal(const Setting& setting, const Candidate& candidate)
      : setting_{setting},
        candidate_{candidate},
        simulation_{setting.target.state},
        motion_(setting.settling_steps) {}

  /// `change` is given a share that starts and stops gently. It stops early once `is_lost`.
  void play(
      double seconds, const std::function<void(double)>& change = [](double) {}) {
    const long steps = std::lround(seconds / frame_time);
    for (long step = 1; step <= steps && !is_lost(); ++step) {
      change(glm::smoothstep(0.0, 1.0, static_cast<double>(step) / static_cast<double>(steps)));
      Plan::Step& input = motion_.emplace_back();
      for (const HandMove& hand : candidate_.hands) {
        const Pose wrist{
            hand.wrist.position + (cue.approach - 1.0) * hand.approach + cue.closure * hand.press,
            hand.wrist.rotation};
        const HandPose pose =
            interpolate(HandPose{{}, hand.open}, HandPose{{}, hand.closed}, cue.closure);
        std::optional<HandInput>& own = hand.side == Side::left ? input.left : input.right;
        own = HandInput::from_angles(cue.carried * wrist, to_degrees(pose.angles));
        simulation_.set_hand(hand.side, *own);
      }
      simulation_.step();
      has_touched_ = has_touched_ || world().is_touching(setting_.target.side);
      highest_ = std::max(highest_, body().centre().y);
      is_burnt_ = is_burnt_ || (must_keep_to_handle_ && touches_beside_handle());
    }
  }

  void take_hold() {
    play(0.6, [&](double share) { cue.approach = share; });
    play(0.5, [&](double share) { cue.closure = share; });
    play(0.25);
  }

  [[nodiscard]] const World& world() const { return simulation_.world(); }
  [[nodiscard]] const Body& body() const { return world().bodies()[setting_.target.number]; }
  [[nodiscard]] bool has_touched() const { return has_touched_; }
  /// How far a point of the target is from where the hands have been taking it.
  [[nodiscard]] Vec3 lag(const Vec3& point) const {
    return cue.carried * point - body().pose() * (inverse(setting_.target.body.pose()) * point);
  }
  [[nodiscard]] double turned() const {
    return angle_apart(body().pose().rotation,
                       cue.carried.rotation * setting_.target.body.pose().rotation);
  }
  /// A squat thing may roll, which does not heave its centre over an edge.
  [[nodiscard]] bool has_toppled() const {
    const Target& target = setting_.target;
    const double height = target.body.centre().y - target.bounds.low.y;
    const bool has_rolled =
        height <= 1.1 * target.width / 2.0 && highest_ - target.body.centre().y < 0.15 * height;
    const Vec3 up = body().pose().rotation * (glm::conjugate(target.body.pose().rotation) * unit_y);
    return !target.body.definition().joint && !has_rolled && up.y < std::cos(5.0 * degree);
  }
  [[nodiscard]] bool is_lost() const {
    return must_follow && glm::length(lag(setting_.target.body.centre())) > 0.035;
  }

  /// The farthest that any other thing has been moved.
  [[nodiscard]] double stirred() const {
    const Target& target = setting_.target;
    const std::span<const Body> before = target.state.world().bodies();
    double farthest = 0.0;
    for (std::size_t i = 0; i < before.size(); ++i) {
      const bool is_excused = setting_.may_stir ? before[i].definition().joint.has_value()
                                                : target.carries(before[i]) || !is_still(before[i]);
      if (i != target.number && !is_excused) {
        farthest =
            std::max(farthest, glm::distance(before[i].centre(), world().bodies()[i].centre()));
      }
    }
    return farthest;
  }

  [[nodiscard]] int hooked() const {
    const Pose to_start = setting_.target.body.pose() * inverse(body().pose());
    const HandBody& hand = world().hand(setting_.target.side).value();
    return candidate_.loop->fingers_through(hand.anatomy(),
                                            {to_start * hand.pose().wrist, hand.pose().angles});
  }

  /// Of the drawn skin in the drawn surface.
  [[nodiscard]] bool sinks_in(double depth) const {
    const Target& target = setting_.target;
    // What is soft has made way for it.
    if (body().soft() != nullptr) {
      return std::ranges::any_of(world().contacts(), [&](const Contact& contact) {
        return contact.b.collider == Collider::of_body(target.number) && contact.touch.gap < -depth;
      });
    }
    const Pose to_start = target.body.pose() * inverse(body().pose());
    return std::any_of(candidate_.hands.begin(), candidate_.hands.end(), [&](const HandMove& move) {
      const HandBody& hand = world().hand(move.side).value();
      const HandSkin bind = make_skin(hand.anatomy());
      const std::vector<Vec3> points =
          skin(bind.mesh, bind.weights, hand_job(bind, hand.skeleton())).positions;
      return std::any_of(points.begin(), points.end(), [&](const Vec3& each) {
        const Vec3 point = to_start * each;
        const auto near = target.bounds.overlaps({point, point}, 0.0)
                              ? target.tree.nearest({point, 4.0 * mm})
                              : std::nullopt;
        return near && glm::dot(near->position - point, near->normal) > depth;
      });
    });
  }

  Rehearsed finish(std::string failure, double turned, double quality) {
    if (failure.empty() && is_burnt_) {
      failure = "the hand touched it where it is hot";
    }
    const double shifted = stirred();
    if (failure.empty() && shifted > (setting_.may_stir ? 50.0 : 5.0) * mm) {
      failure = "it disturbed other things";
    }
    const int fingers = candidate_.loop != nullptr ? hooked() : 0;
    if (failure.empty() && candidate_.loop != nullptr && fingers == 0) {
      failure = "the fingers came out of the handle";
    }
    return {std::move(failure),
            turned,
            quality,
            std::move(motion_),
            setting_.may_stir ? shifted : 0.0,
            fingers};
  }

  Cue cue;
  bool must_follow = true;

 private:
  [[nodiscard]] bool touches_beside_handle() const {
    const Target& target = setting_.target;
    const Zone& handle = target.parts[static_cast<std::size_t>(Part::Kind::handle)].value();
    const Pose to_start = target.body.pose() * inverse(body().pose());
    return std::any_of(world().contacts().begin(), world().contacts().end(), [&](auto& contact) {
      return contact.force > 0.0 && contact.b.collider == Collider::of_body(target.number) &&
             !handle.holds(to_start * contact.touch.point, 2.0 * mm);
    });
  }

  const Setting& setting_;
  const Candidate& candidate_;
  SimulationState simulation_;
  std::vector<Plan::Step> motion_;
  bool must_keep_to_handle_ = candidate_.part == Part::Kind::handle &&
                              setting_.target.attributes()[is_hot] &&
                              setting_.target.attributes()[has_handle];
  bool has_touched_ = false;
  bool is_burnt_ = false;
  /// That the target's centre has been.
  double highest_ = -infinity;
};

}  // namespace

Rehearsed rehearse_lift(const Setting& setting, const Candidate& candidate, double tilt) {
  Rehearsal rehearsal{setting, candidate};
  const Vec3& centre = setting.target.body.centre();
  rehearsal.take_hold();
  rehearsal.play(0.9,
                 [&](double share) { rehearsal.cue.carried.position.y = lift_height * share; });
  // The arm sags and the thing shifts, which a person makes up for without thinking.
  const double short_by = lift_height + mm - (rehearsal.body().centre().y - centre.y);
  rehearsal.play(0.25, [&](double share) {
    rehearsal.cue.carried.position.y = lift_height + short_by * share;
  });
  if (tilt != 0.0) {
    const Pose lifted = rehearsal.cue.carried;
    const auto tip = [&](double share) {
      rehearsal.cue.carried =
          lifted * Pose{centre, glm::angleAxis(share * tilt, unit_x)} * Pose{-centre};
    };
    rehearsal.play(1.0, tip);
    rehearsal.play(1.0, [&](double share) { tip(1.0 - share); });
  }
  rehearsal.play(0.1);
  const Pose held = rehearsal.body().pose();
  rehearsal.play(1.0);
  const Body& body = rehearsal.body();
  if (rehearsal.is_lost() || std::abs(body.centre().y - centre.y - lift_height) > 4.0 * mm) {
    return {"it slipped out of the hand"};
  }
  if (glm::distance(held * body.definition().solid.centre, body.centre()) > 0.5 * mm ||
      angle_apart(held.rotation, body.pose().rotation) > degree) {
    return {"it would not keep still in the hand"};
  }
  if (rehearsal.turned() > 40.0 * degree) {
    return {"it swung round in the hand"};
  }
  return rehearsal.finish(rehearsal.sinks_in(1.6 * mm) ? "the skin sank into it" : "",
                          rehearsal.turned(),
                          grasp_quality(rehearsal.world(), setting.target.number));
}

Rehearsed rehearse_move(const Setting& setting, const Candidate& candidate,
                        const std::optional<Course>& course) {
  Rehearsal rehearsal{setting, candidate};
  const Target& target = setting.target;
  rehearsal.must_follow = false;
  rehearsal.take_hold();
  if (course) {
    rehearsal.play(1.5, [&](double share) { rehearsal.cue.carried = course->at(share); });
  }
  rehearsal.play(0.3);
  const Vec3 place = course ? course->place : target.body.centre();
  const double way = glm::distance(rehearsal.cue.carried * place, place);
  const bool has_come = glm::length(rehearsal.lag(place)) < 0.25 * way + (course ? 0.0 : 3.0 * mm);
  const double quality = grasp_quality(rehearsal.world(), target.number);
  rehearsal.play(0.3, [&](double share) { rehearsal.cue.closure = 1.0 - share; });
  rehearsal.play(0.5, [&](double share) { rehearsal.cue.approach = 1.0 - share; });
  if (rehearsal.has_toppled()) {
    return {"it toppled"};
  }
  return rehearsal.finish(!rehearsal.has_touched() ? "the hand missed it"
                          : has_come               ? ""
                          : course                 ? "it did not come along"
                                                   : "it was knocked aside",
                          0.0, quality);
}

}  // namespace prehend
