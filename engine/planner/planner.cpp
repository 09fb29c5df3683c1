#include "prehend/planner.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <chrono>

#include "planner/hooking.hpp"
#include "planner/rehearsal.hpp"
#include "planner/synthesis.hpp"
#include "prehend/error.hpp"
#include "scene/checks.hpp"

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

/// A grasp in which the thing turns less is taken at once. For another, a few more are tried.
constexpr double steady_turn = 8.0 * degree;
constexpr int usual_rehearsals = 80;

/// As an angle. Stirring a heap by 2 cm counts for a steady grasp's turn, and so does, twice over,
/// a handle that only hangs on the fingers.
double unsteadiness(const Rehearsed& outcome) {
  const bool hangs = outcome.hooked > 0 && outcome.quality == 0.0;
  return outcome.turned + steady_turn * (outcome.stirred / 0.02 + (hangs ? 2.0 : 0.0));
}

class Search {
 public:
  Search(const Setting& setting, const Decision& decision, const PlanOptions& options)
      : setting_{setting}, target_{setting.target}, decision_{decision}, options_{options} {}

  Plan run() {
    if (decision_.action >= Action::pull &&
        (decision_.action != Action::touch || target_.body.definition().joint)) {
      course_.emplace(target_, decision_.action);
    }
    if (decision_.action == Action::push || decision_.action == Action::touch) {
      poke();
    }
    // What lies too flat for a fingertip to push is taken hold of, and slid.
    if (!best_ && decision_.action != Action::touch) {
      grasp();
    }
    // What is hemmed in by only one thing, such as its bowl, is first tried without moving that.
    if (!best_ && decision_.action < Action::pull && !setting_.may_stir &&
        target_.neighbours() > 0) {
      setting_.may_stir = true;
      most_rehearsals_ += usual_rehearsals / 2;
      grasp();
    }
    if (!best_) {
      throw Unavailable{why_not()};
    }
    return std::move(*best_);
  }

 private:
  [[nodiscard]] bool is_out_of_time() const {
    return std::chrono::duration<double>{std::chrono::steady_clock::now() - start_}.count() >
           options_.budget;
  }

  [[nodiscard]] bool is_done() const {
    return (best_ && (least_turn_ < steady_turn || rehearsals_ >= enough_)) ||
           rehearsals_ >= most_rehearsals_ || is_out_of_time();
  }

  void rehearse(std::span<const Candidate> candidates, std::size_t most) {
    for (const Candidate& candidate : candidates.first(std::min(most, candidates.size()))) {
      if (is_done()) {
        return;
      }
      if (options_.progress) {
        options_.progress(rehearsals_ / (2.0 * usual_rehearsals));
      }
      ++rehearsals_;
      Rehearsed outcome = decision_.action < Action::pull
                              ? rehearse_lift(setting_, candidate, decision_.tilt)
                              : rehearse_move(setting_, candidate, course_);
      if (!outcome.failure.empty()) {
        ++failures_[outcome.failure];
      } else if (const double turn = unsteadiness(outcome); turn < least_turn_) {
        enough_ = std::min(
            enough_,
            rehearsals_ + (outcome.hooked > 0 && outcome.quality == 0.0 ? usual_rehearsals : 6));
        least_turn_ = turn;
        keep(candidate, std::move(outcome));
      }
    }
  }

  void keep(const Candidate& candidate, Rehearsed outcome) {
    const Action action = decision_.action < Action::pull ? candidate.action : decision_.action;
    const auto hands = static_cast<int>(candidate.hands.size());
    std::string reason = decision_.reason;
    if (hands == 2) {
      reason = is_too_wide() ? "it is wider than the hand is long, so it takes two"
                             : reason + "; but one hand could not hold it";
    } else if ((action == Action::power) != (decision_.action == Action::power) ||
               candidate.part != decision_.part) {
      reason += fmt::format("; but no {} grasp of the {} worked",
                            action_names[static_cast<std::size_t>(decision_.action)],
                            part_names[static_cast<std::size_t>(decision_.part)]);
    }
    best_ = Plan{action,
                 candidate.part,
                 hands,
                 candidate.fingers,
                 outcome.quality,
                 reason,
                 std::move(outcome.motion),
                 outcome.hooked};
  }

  [[nodiscard]] bool is_too_wide() const {
    return target_.width > target_.state.scene().hand.value_or(HandSize{}).length;
  }

  /// What was decided; the other kind of grasp of the same part; and then any part.
  void grasp_by_one_hand(GraspSynthesis& synthesis, bool must_spare) {
    const bool by_handle = decision_.part == Part::Kind::handle;
    const auto seek = [&](bool is_power, std::optional<Part::Kind> part, int batches) {
      if (!is_done()) {
        synthesis.seek(is_power, part);
      }
      for (int batch = 0; batch < batches && !is_done(); ++batch) {
        rehearse(synthesis.next(), 6);
      }
    };
    const bool is_power = decision_.action == Action::power;
    for (const bool kind : {is_power, !is_power}) {
      seek(kind, decision_.part, by_handle ? (must_spare || decision_.tilt != 0.0 ? 6 : 3) : 1);
      // What was decided is not given up for a little more steadiness.
      if (kind == is_power && least_turn_ < 1.5 * steady_turn) {
        enough_ = rehearsals_;
      }
    }
    for (const bool kind : {is_power, !is_power}) {
      if (!must_spare && !(by_handle && (course_ || (best_ && decision_.tilt != 0.0)))) {
        seek(kind, std::nullopt, 1);
      }
    }
  }

  /// Its tries are beside those of the other grasps. One that works is not given up for another.
  void hook() {
    if (const std::optional<HandleLoop> loop = HandleLoop::of(target_)) {
      const int before = rehearsals_;
      rehearse(hooked_grasps(target_, *loop, decision_), usual_rehearsals);
      most_rehearsals_ += rehearsals_ - before;
      enough_ = best_ ? rehearsals_ : enough_;
    }
  }

  void grasp() {
    const bool must_spare = target_.attributes()[is_hot];
    const bool by_handle = decision_.part == Part::Kind::handle;
    const bool may_use_both = !must_spare && !target_.body.definition().joint;
    if (is_too_wide() && !by_handle && may_use_both) {
      rehearse(two_handed_grasps(target_), 10);
    }
    if (by_handle && decision_.action < Action::pull) {
      hook();
    }
    if (is_done()) {
      return;
    }
    GraspSynthesis synthesis{target_, decision_.tilt != 0.0};
    if (setting_.may_stir) {
      synthesis.allow_stirring();
    }
    grasp_by_one_hand(synthesis, must_spare);
    if (must_spare || is_done() || (best_ && by_handle && decision_.tilt != 0.0)) {
      return;
    }
    if (may_use_both && !is_too_wide()) {
      rehearse(two_handed_grasps(target_), 10);
    }
    // Last, the less likely grasps by the fingertips.
    synthesis.seek(false, course_ && by_handle ? std::optional{decision_.part} : std::nullopt);
    synthesis.next();
    for (int batch = 0; batch < 4 && !is_done(); ++batch) {
      rehearse(synthesis.next(), 8);
    }
  }

  void poke_at(const Vec3& through, const Vec3& direction, Part::Kind part) {
    const auto hit = target_.tree.first_hit(
        {through - direction * largest(target_.bounds.size()), through + direction * 0.05});
    if (!hit || is_done()) {
      return;
    }
    std::vector<Candidate> candidates =
        pokes(target_, hit->position, direction,
              decision_.action == Action::touch ? 1 : std::min(fingers_for(target_.width), 4) - 1);
    for (Candidate& candidate : candidates) {
      candidate.part = part;
      candidate.hands[0].press = direction * (course_ ? 2.0 : 2.3) * mm;
    }
    rehearse(candidates, 3);
  }

  void poke() {
    const std::optional<Zone>& zone = target_.parts[static_cast<std::size_t>(decision_.part)];
    const Vec3 middle = zone ? zone->pose * zone->box.centre() : target_.body.centre();
    if (!course_) {
      poke_at(middle, -unit_y, decision_.part);
      const auto highest =
          std::max_element(target_.samples.begin(), target_.samples.end(),
                           [](auto& a, auto& b) { return a.position.y < b.position.y; });
      poke_at(highest->position, -unit_y, Part::Kind::top);
      poke_at(middle, -unit_z, Part::Kind::side);
    } else if (target_.body.definition().joint) {
      for (const double share : {1.0, 0.8, 0.6}) {
        const Vec3 place =
            glm::mix(course_->anchor, course_->place, course_->turn != Vec3{0.0} ? share : 1.0);
        poke_at(place, course_->heading(place), decision_.part);
      }
    } else {
      const double highest =
          std::min(toppling_height(target_, -unit_z), 2.0 * (middle.y - target_.bounds.low.y));
      for (const double share : {0.5, 0.3, 0.7}) {
        poke_at({middle.x, target_.bounds.low.y + std::max(share * highest, 9.0 * mm), middle.z},
                -unit_z, Part::Kind::side);
        poke_at({middle.x, target_.bounds.low.y + share * target_.bounds.size().y, middle.z},
                -unit_z, Part::Kind::side);
      }
    }
  }

  [[nodiscard]] std::string why_not() const {
    std::vector<std::string> counts;
    counts.reserve(failures_.size());
    for (const auto& [failure, count] : failures_) {
      counts.push_back(fmt::format("{} ({})", failure, count));
    }
    const std::string tried =
        rehearsals_ > 0 ? fmt::format("in {} tries, {}", rehearsals_, fmt::join(counts, ", "))
                        : "the hand found no place where it has room and would hold";
    return is_out_of_time()
               ? fmt::format("the budget of {} s ran out{}", options_.budget,
                             rehearsals_ > 0 ? "; " + tried : "")
               : tried + (setting_.may_stir ? "; other things hem it in, so take those first" : "");
  }

  Setting setting_;
  const Target& target_;
  const Decision& decision_;
  const PlanOptions& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<Course> course_;
  std::optional<Plan> best_;
  double least_turn_ = infinity;
  int rehearsals_ = 0;
  int most_rehearsals_ = usual_rehearsals;
  int enough_ = std::numeric_limits<int>::max();
  std::map<std::string, int> failures_;
};

void require_possible(const Target& target, Action action, const SimulationSettings& settings) {
  if (target.object.motion == Motion::fixed && action != Action::touch) {
    throw Unavailable{"it is fixed in place"};
  }
  if (target.body.definition().joint && action < Action::pull) {
    throw Unavailable{"it is on a joint; pull, push or touch it"};
  }
  if (target.body.is_kinematic() && action != Action::touch) {
    throw Unavailable{"it is kinematic, so no hand can move it"};
  }
  if (const double weight =
          target.body.definition().mass.value_or(0.0) * glm::length(target.state.scene().gravity);
      action < Action::pull && weight > 2.0 * settings.coupling.strength) {
    throw Unavailable{fmt::format("it weighs {:.0f} N, and two arms lift {:.0f} N", weight,
                                  2.0 * settings.coupling.strength)};
  }
  if (glm::length(target.body.velocity()) > 0.2) {
    throw Unavailable{"it does not come to rest; put a fixed table under it"};
  }
}

}  // namespace

Plan plan_task(const Scene& scene, std::size_t object, const std::string& task,
               const PlanOptions& options) {
  const std::vector<Rule> rules = read_rules(options.rules);
  const DecisionNetwork network{rules, task};
  SimulationState settled{ObjectSet{scene}, options.settings};
  const std::size_t steps = settle(settled, std::array{settled.objects().number_of(object)});
  const Target target{settled, object, options.hand};
  const Decision decision = network.decide(target.attributes());
  try {
    if (!target.object.joint && needs_joint(rules, task)) {
      throw Unavailable{"that task is for a thing on a joint"};
    }
    require_possible(target, decision.action, options.settings);
    const Setting setting{target, steps, decision.action < Action::pull && target.neighbours() > 1};
    return Search{setting, decision, options}.run();
  } catch (const Unavailable& failure) {
    throw Unavailable{fmt::format("cannot {} '{}': {}", task, target.object.name, failure.what())};
  }
}

}  // namespace prehend
