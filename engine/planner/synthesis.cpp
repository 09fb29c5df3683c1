#include "planner/synthesis.hpp"

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

constexpr double anything = -infinity;

const std::optional<Zone>& zone_of(const Target& target, Part::Kind part) {
  return target.parts[static_cast<std::size_t>(part)];
}

Part::Kind part_at(const Target& target, const Vec3& point, const Vec3& approach) {
  for (const Part::Kind part : {Part::Kind::handle, Part::Kind::top, Part::Kind::side}) {
    if (zone_of(target, part) && zone_of(target, part)->holds(point)) {
      return part;
    }
  }
  return approach.y < -0.6 ? Part::Kind::top : Part::Kind::side;
}

}  // namespace

bool covers_mouth(const Target& target, const HandPose& pose) {
  const Skeleton skeleton = forward_kinematics(target.anatomy(), pose);
  return std::any_of(skeleton.bones.begin(), skeleton.bones.end(), [&](const Pose& bone) {
    const auto below = bone.position.y > target.bounds.high.y - 5.0 * mm
                           ? target.tree.first_hit({bone.position, bone.position - unit_y})
                           : std::nullopt;
    return below && !zone_of(target, Part::Kind::handle)->holds(below->position, 4.0 * mm);
  });
}

GraspSynthesis::GraspSynthesis(const Target& target, bool is_tipped)
    : target_{target},
      clearance_{target},
      holds_{find_holds(target, 0.118 * target.anatomy().girth)},
      is_tipped_{is_tipped} {}

void GraspSynthesis::add_seed(const Hold& hold, const Vec3& forward, const Vec3& approach,
                              std::optional<Part::Kind> wanted) {
  const Part::Kind part = part_at(target_, hold.centre, approach);
  const bool is_named_elsewhere =
      wanted && zone_of(target_, *wanted) && !zone_of(target_, *wanted)->holds(hold.centre);
  if (approach.y > most_rise_ || part != wanted.value_or(part) || is_named_elsewhere) {
    return;
  }
  const Quat rotation = aim(forward, -approach);
  double doubt = hold.slant + 2.0 * glm::smoothstep(0.07, 0.12, hold.width);
  if (!target_.body.definition().joint) {
    // Weight turns a thing most easily about the line between the thumb and the fingers.
    const Vec3 offset = target_.body.centre() - hold.centre;
    const Vec3 lever = glm::cross(offset, unit_y);
    doubt += (glm::length(lever) + std::abs(glm::dot(lever, forward)) + std::max(offset.y, 0.0) +
              0.3 * std::abs(offset.y)) /
             (25.0 * mm);
  } else if (const std::optional<Zone>& zone = zone_of(target_, part)) {
    doubt += glm::distance(zone->pose * zone->box.centre(), hold.centre) / (25.0 * mm);
  }
  // A person comes straight from above or level, from their own side, and with the thumb up.
  doubt += 0.8 * std::min(std::abs(approach.y), 1.0 + approach.y) / 0.5 +
           0.2 * (forward.z + approach.z) +
           1.5 * std::max((rotation * for_side(target_.side, unit_x)).y, 0.0);
  seeds_.push_back({&hold, rotation, part, doubt});
}

void GraspSynthesis::seek(bool is_power, std::optional<Part::Kind> part) {
  is_power_ = is_power;
  seeds_.clear();
  taken_.clear();
  for (const Hold& hold : holds_) {
    const Vec3 first = direction_or(reject(-unit_y, hold.axis), perpendicular(hold.axis));
    for (int roll = 0; roll < 16; ++roll) {
      for (const double way : {1.0, -1.0}) {
        add_seed(hold, way * hold.axis, glm::angleAxis(roll * pi / 8.0, hold.axis) * first, part);
      }
    }
  }
  std::stable_sort(seeds_.begin(), seeds_.end(),
                   [](const Seed& a, const Seed& b) { return a.doubt > b.doubt; });
}

// A handle, and whatever is long or not light, gets a finger more than its width alone would give.
const Closing& GraspSynthesis::closing_for(double width, Part::Kind part, int fewer_fingers) {
  const bool needs_more = part == Part::Kind::handle || largest(target_.bounds.size()) > 0.1 ||
                          target_.body.definition().mass > 0.1;
  const int fingers =
      is_power_ ? 0 : std::max(fingers_for(width) - fewer_fingers, needs_more ? 3 : 2);
  if (!closings_.contains(fingers)) {
    const Anatomy& anatomy = target_.anatomy();
    closings_.emplace(fingers, is_power_ ? Closing::round_cylinder(anatomy)
                                         : Closing::round_sphere(anatomy, fingers));
  }
  return closings_.at(fingers);
}

std::vector<GraspContact> GraspSynthesis::close(const Closing& closing, const Pose& wrist,
                                                std::size_t from) const {
  std::vector<GraspContact> contacts;
  for (const Digit digit :
       std::span{all_digits}.first(static_cast<std::size_t>(closing.fingers()))) {
    std::optional<GraspContact> contact;
    for (std::size_t step = from + 1; step <= Closing::steps && !contact; ++step) {
      contact = clearance_.touch(target_.side, {wrist, closing.angles(step)}, digit, 0.5 * mm);
    }
    if (contact) {
      contacts.push_back(*contact);
    } else if (digit == thumb && !is_power_) {
      return {};
    }
  }
  if (const auto palm = is_power_ ? clearance_.touch(target_.side, {wrist, closing.angles(from)},
                                                     std::nullopt, 8.0 * mm)
                                  : std::nullopt) {
    contacts.push_back(*palm);
  }
  return contacts;
}

std::optional<Candidate> GraspSynthesis::realise(const Seed& seed, const Leeway& leeway) {
  const Hold& hold = *seed.hold;
  const Closing& closing = closing_for(hold.width, seed.part, leeway.fewer_fingers);
  const std::optional<std::size_t> touching = closing.step_for(hold.width + 3.0 * mm);
  if (!touching) {
    return std::nullopt;
  }
  const std::size_t open = closing.step_for(hold.width + leeway.opening).value_or(0);
  const Vec3 approach = seed.rotation * -unit_y;
  Pose wrist = Pose{hold.centre, seed.rotation} * inverse(closing.grip(hold.width));
  // The hand goes as deep as there is room for. It slides on a table, so open tips may graze one.
  const auto has_room = [&] {
    return clearance_.is_clear(target_.side, {wrist, closing.angles(*touching)},
                               {anything, -0.5 * mm, std::min(leeway.gap, mm)}) &&
           clearance_.is_clear(target_.side, {wrist, closing.angles(open)},
                               {.fixed = -5.0 * mm, .loose = leeway.gap});
  };
  const auto [step, farthest] =
      is_power_ ? std::pair{4.0 * mm, 0.05 + hold.width / 4.0} : std::pair{1.5 * mm, 0.016};
  double backed = 0.0;
  for (; !has_room(); wrist.position -= approach * step) {
    if (backed += step; backed > farthest) {
      return std::nullopt;
    }
  }
  if (is_tipped_ && seed.part == Part::Kind::handle &&
      covers_mouth(target_, {wrist, closing.angles(*touching)})) {
    return std::nullopt;
  }
  if (!std::ranges::all_of(std::array{0.012, 0.028, 0.05, 0.075, 0.1}, [&](double back) {
        return clearance_.is_clear(
            target_.side,
            {{wrist.position - approach * back, wrist.rotation}, closing.angles(open)},
            {.loose = leeway.gap});
      })) {
    return std::nullopt;
  }
  const std::vector<GraspContact> contacts = close(closing, wrist, open);
  const auto strays = [&](const GraspContact& contact) {
    return !zone_of(target_, seed.part)->holds(contact.point, 4.0 * mm);
  };
  // One finger may brace itself against the body; the rehearsal refuses that if it is hot.
  const auto strayed = seed.part == Part::Kind::handle && !target_.body.definition().joint
                           ? std::count_if(contacts.begin(), contacts.end(), strays)
                           : 0;
  if (strayed > 1 || (strayed == 1 && strays(contacts.front()))) {
    return std::nullopt;
  }
  const double quality =
      grasp_quality(contacts, target_.body.centre(), largest(target_.bounds.size()) / 2.0);
  if (quality <= 0.0) {
    return std::nullopt;
  }
  const std::size_t closed = is_power_ ? Closing::steps : std::min(*touching + 10, Closing::steps);
  return Candidate{
      is_power_                ? Action::power
      : closing.fingers() == 2 ? Action::pinch
                               : Action::precision,
      seed.part,
      closing.fingers(),
      {{target_.side, wrist, 0.1 * approach, closing.angles(open), closing.angles(closed)}},
      seed.doubt + 3.0 * static_cast<double>(strayed) - 6.0 * quality +
          (is_power_ ? 0.0 : backed / ((may_stir_ ? 5.0 : 20.0) * mm))};
}

// A grasp that nudges others aside may go deeper, and so be the likelier.
std::optional<Candidate> GraspSynthesis::realise_in_heap(const Seed& seed) {
  std::optional<Candidate> best;
  for (const Leeway& leeway : {Leeway{},
                               {-3.0 * mm, 10.0 * mm, 1},
                               {-5.0 * mm, 16.0 * mm, 0},
                               {-8.0 * mm, 10.0 * mm, 1},
                               {-12.0 * mm, 18.0 * mm, 1},
                               {-12.0 * mm, 12.0 * mm, 0}}) {
    if (std::optional<Candidate> candidate = realise(seed, leeway)) {
      candidate->doubt += (Leeway{}.gap - leeway.gap) / (6.0 * mm);
      best = best && best->doubt < candidate->doubt ? best : candidate;
    }
  }
  return best;
}

std::vector<Candidate> GraspSynthesis::next() {
  std::vector<Candidate> found;
  for (int tried = 0; !seeds_.empty() && found.size() < 8 && tried < 1500; seeds_.pop_back()) {
    const Seed& seed = seeds_.back();
    const bool is_delicate = seed.part == Part::Kind::handle && is_tipped_;
    if (std::any_of(taken_.begin(), taken_.end(), [&](const Seed& other) {
          return glm::distance(other.hold->centre, seed.hold->centre) <
                     (is_delicate ? 6.0 : 12.0) * mm &&
                 std::abs(glm::dot(other.rotation, seed.rotation)) > 0.965;
        })) {
      continue;
    }
    ++tried;
    if (std::optional<Candidate> candidate =
            may_stir_ ? realise_in_heap(seed) : realise(seed, {})) {
      found.push_back(std::move(*candidate));
      taken_.push_back(seed);
    }
  }
  std::stable_sort(found.begin(), found.end(), [](auto& a, auto& b) { return a.doubt < b.doubt; });
  return found;
}

}  // namespace prehend
