#include "scene/grasp_state.hpp"

namespace prehend {
namespace {

bool is_thumbs(const Contact& contact) {
  return digit_of(contact.a.bone) == thumb && contact.a.bone != wrist_bone;
}

/// Eq. 45: the angle between the line of the contacts and the normal, against atan μ.
bool lies_in_cone(const Line& line, const Contact& contact) {
  const double cosine =
      std::abs(glm::dot(direction_or(line.direction, Vec3{0.0}), contact.touch.normal));
  return cosine > 1.0 / std::hypot(1.0, contact.surface.friction);
}

Gesture gesture_from(std::span<const Contact> contacts) {
  const auto any = [&](auto is) { return std::any_of(contacts.begin(), contacts.end(), is); };
  if (any([](const Contact& each) { return digit_of(each.a.bone) > middle_finger; })) {
    return Gesture::grasp;
  }
  return any([](const Contact& each) { return each.a.bone != distal_of(digit_of(each.a.bone)); })
             ? Gesture::hold
             : Gesture::pinch;
}

}  // namespace

bool is_valid_grasp(std::span<const Contact> contacts) {
  return std::any_of(contacts.begin(), contacts.end(), [&](const Contact& first) {
    return is_thumbs(first) &&
           std::any_of(contacts.begin(), contacts.end(), [&](const Contact& second) {
             const Line line = join(Point{first.touch.point}, Point{second.touch.point});
             return !is_thumbs(second) && glm::dot(first.touch.normal, second.touch.normal) < 0.0 &&
                    lies_in_cone(line, first) && lies_in_cone(line, second);
           });
  });
}

void GraspState::update(std::span<const Contact> contacts, std::span<const Body> bodies,
                        const GraspThresholds& thresholds, std::vector<GraspEvent>& events) {
  const auto presses = [&](const Contact& contact) {
    return contact.a.collider == Collider::of_hand(side_) && !contact.b.collider.is_hand() &&
           contact.force > thresholds.least_force && !bodies[contact.b.collider.body()].is_fixed();
  };
  for (const Contact& contact : contacts) {
    if (presses(contact) && std::none_of(candidates_.begin(), candidates_.end(), [&](auto& each) {
          return each.object == contact.b.collider.body();
        })) {
      candidates_.push_back({contact.b.collider.body()});
    }
  }

  holding_.clear();
  Gesture gesture = Gesture::free;
  for (Candidate& candidate : candidates_) {
    pressing_.clear();
    std::copy_if(contacts.begin(), contacts.end(), std::back_inserter(pressing_),
                 [&](const Contact& contact) {
                   return presses(contact) && contact.b.collider.body() == candidate.object;
                 });
    const bool disagrees = is_valid_grasp(pressing_) != candidate.is_held;
    candidate.doubt = disagrees ? candidate.doubt + frame_time : 0.0;
    const double patience = candidate.is_held ? thresholds.end_after : thresholds.begin_after;
    if (disagrees && (candidate.doubt > patience || pressing_.empty())) {
      candidate = {candidate.object, !candidate.is_held, 0.0};
      events.push_back({candidate.is_held ? GraspEvent::Kind::begin : GraspEvent::Kind::end, side_,
                        candidate.object});
    }
    if (candidate.is_held) {
      holding_.push_back(candidate.object);
      gesture = gesture_from(pressing_);
    }
  }
  gesture_ = gesture;
  std::sort(holding_.begin(), holding_.end());
  std::erase_if(candidates_,
                [](const Candidate& each) { return !each.is_held && each.doubt == 0; });
}

}  // namespace prehend
