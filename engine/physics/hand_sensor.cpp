#include "physics/hand_sensor.hpp"

#include <bitset>

#include "physics/carrying.hpp"
#include "physics/materials.hpp"
#include "physics/nail.hpp"
#include "soft/soft_touches.hpp"

namespace prehend {
namespace {

/// m. How far the hand feels for an object, before and after it has lifted it.
constexpr double probing_range = 0.03;
constexpr double carrying_range = 0.02;
/// The nearest to the middle of the grasp are probed, and no more.
constexpr std::size_t most_probed = 3;
/// N/m. A tool is gripped as something heavy is, and the more so the longer its lever.
constexpr double tool_load_per_metre = 60.0;
constexpr double same_way_cosine = 0.8;
/// A steeper surface is none to stand a thing on.
constexpr double level_cosine = 0.9;

bool other_hand_presses(const HandSensor::Setting& setting, Side side, std::size_t body) {
  return std::any_of(setting.contacts.begin(), setting.contacts.end(), [&](const Contact& contact) {
    return contact.force > 0.0 && contact.b.collider == Collider::of_body(body) &&
           contact.a.collider != Collider::of_hand(side);
  });
}

/// As `separation` would give it, but for `on_b`.
std::optional<Separation> nearest_on_soft(const Convex& capsule, const Body& body, double range) {
  thread_local SoftToucher toucher;
  const auto [start, end] = body.in_own_frame(capsule);
  for (const double share : {0.1, 0.4, 1.0}) {
    for (const SoftTouch& each : toucher.capsule_touches(*body.soft(), start, end, share * range,
                                                         SoftToucher::Wanted::nearest)) {
      const auto [point, normal, gap] = body.to_world(each.touch);
      const auto& [from, to] = capsule.axis();
      return Separation{glm::mix(from, to, nearest_fraction(from, to, point)), point, normal, gap};
    }
  }
  return std::nullopt;
}

std::optional<Separation> nearest_on_rigid(const Convex& capsule, const Contact::End& pad,
                                           const Body& body, std::size_t number, double range,
                                           SearchHints& hints) {
  std::optional<Separation> nearest;
  body.visit_near({&capsule}, range, [&](const Convex& piece, Index index) {
    SearchHint& hint = hints.of(Contact::key_of(pad, {Collider::of_body(number), index}));
    if (const auto found = separation({&capsule}, body.placed(piece), range, &hint)) {
      nearest = found;
      range = found->gap;
    }
  });
  return nearest;
}

/// A nail that is still above the rim is made out to be nearer, so that it is kept outside that
/// until it has come down.
std::optional<ContactSample> nail_sample(Bone bone, const Convex& phalanx, const Body& body,
                                         double range, double friction) {
  constexpr double highest = 0.015;
  constexpr double most_standoff = 3.0 * millimetre;
  const std::optional<NailTouch> nail = nail_touch(phalanx, body, range);
  if (!nail || glm::length(nail->lowering) > highest) {
    return std::nullopt;
  }
  const auto& [point, outward, gap] = nail->touch;
  const double standoff =
      nail->can_catch ? 0.0 : std::min(glm::length(nail->lowering), most_standoff);
  return ContactSample{.bone = bone,
                       .point = point + outward * (gap / 2.0) - nail->lowering,
                       .normal = -outward,
                       .gap = gap - standoff,
                       .friction = friction};
}

std::optional<double> bed_of(const Body& body, const Vec3& up) {
  for (const Slab& slab : body.thin_slabs()) {
    if (std::abs(glm::dot(body.rotation() * slab.normal, up)) > level_cosine) {
      return glm::dot(lowest_point(body, -up), up);
    }
  }
  return std::nullopt;
}

}  // namespace

void add_sample(SensedObject& object, const ContactSample& sample) {
  const auto same = std::find_if(object.samples.begin(), object.samples.end(), [&](auto& other) {
    return other.bone == sample.bone && glm::dot(other.normal, sample.normal) > same_way_cosine;
  });
  if (same == object.samples.end()) {
    object.samples.push_back(sample);
  } else if (const double pressure = sample.pressure(); pressure > 0.0) {
    const double share = pressure / (pressure + same->pressure());
    same->point = glm::mix(same->point, sample.point, share);
    same->normal = glm::normalize(glm::mix(same->normal, sample.normal, share));
    same->gap = std::min(same->gap, sample.gap);
    same->slip = glm::mix(same->slip, sample.slip, share);
    same->force += sample.force;
  } else if (same->pressure() == 0.0 && sample.gap < same->gap) {
    *same = sample;
  }
}

void probe(const HandBody& hand, const Body& body, double friction, bool carries,
           SearchHints& hints, SensedObject& object) {
  std::bitset<bone_count> is_felt;
  for (const ContactSample& sample : object.samples) {
    is_felt.set(sample.bone);
  }
  for (std::size_t pad = 0; pad < hand.pads().size(); ++pad) {
    const HandCollider& capsule = hand.capsules()[pad];
    const Bone bone = capsule.ends[1].bone;
    const Convex& shape = hand.pads()[pad].shape;
    const double range = carries ? carrying_range : probing_range;
    if ((capsule.kind == HandCollider::Kind::filler && !capsule.is_web()) || is_felt[bone] ||
        (carries && (!is_phalanx(bone) || bone + 1 < distal_of(digit_of(bone)))) ||
        !shape.bounds().overlaps(body.bounds(), range)) {
      continue;
    }
    if (const auto sample =
            has_nail(capsule) ? nail_sample(bone, shape, body, range, friction) : std::nullopt) {
      add_sample(object, *sample);
      continue;
    }
    const std::optional<Separation> nearest =
        body.soft() != nullptr ? nearest_on_soft(shape, body, range)
                               : nearest_on_rigid(shape, {{}, static_cast<std::uint32_t>(pad)},
                                                  body, object.number, range, hints);
    if (nearest) {
      const Vec3 point = nearest->on_a - shape.radius_at(nearest->on_a) * nearest->normal;
      add_sample(object,
                 {hand.bone_at(pad, point), point, -nearest->normal, nearest->gap, friction});
    }
  }
}

Vec3 lowest_point(const Body& body, const Vec3& down) {
  Vec3 lowest = body.centre();
  for (const Convex& piece : body.shape().pieces()) {
    Index vertex = 0;
    const Vec3 point = body.placed(piece).support(down, vertex) + piece.largest_radius() * down;
    lowest = glm::dot(point - lowest, down) > 0.0 ? point : lowest;
  }
  if (const SoftBody* soft = body.soft()) {
    const Vec3 way = down * body.rotation();
    lowest = body.to_world(
        *std::max_element(soft->points().begin(), soft->points().end(),
                          [&](auto& a, auto& b) { return glm::dot(b - a, way) > 0.0; }));
  }
  return lowest;
}

double height_over(const Body& ground, const Vec3& lowest, const Vec3& down) {
  // It begins a little above, so that it is outside what the body stands on.
  constexpr double start = 5.0 * millimetre;
  const Sphere top{lowest - start * down, 0.0};
  const Convex plumb = Convex::capsule(top, {lowest + sighting_height * down, 0.0});
  const Convex point = Convex::capsule(top, top);
  double height = infinity;
  ground.visit_near({&plumb}, 0.0, [&](const Convex& part, Index /*index*/) {
    const auto found = separation({&point}, ground.placed(part), sighting_height + start);
    if (found && glm::dot(found->normal, down) < -level_cosine) {
      height = std::min(height, std::max(found->gap - start, 0.0));
    }
  });
  return height;
}

SensedObject& HandSensor::object_of(const Colliders& colliders, std::size_t number) {
  for (SensedObject& object : observed_.objects) {
    if (object.number == number) {
      return object;
    }
  }
  std::vector<ContactSample> room;
  if (!spare_.empty()) {
    room = std::move(spare_.back().samples);
    room.clear();
    spare_.pop_back();
  }
  const Body& body = colliders.bodies[number];
  return observed_.objects.emplace_back(
      SensedObject{number, body.is_mounted() ? 0.0 : body.definition().mass.value(), body.centre(),
                   !body.is_awake(), std::move(room), body.pose().rotation});
}

void HandSensor::feel_contacts(const Colliders& colliders, Side side,
                               std::span<const Contact> contacts) {
  const HandBody& hand = *colliders.hands[side];
  observed_.leans = {};
  for (const Contact& contact : contacts) {
    if (contact.a.collider != Collider::of_hand(side) || contact.b.collider.is_hand()) {
      continue;
    }
    const Bone bone = contact.a.bone;
    if (colliders.is_fixed(contact.b.collider)) {
      observed_.leans[digit_of(bone)] |= contact.force > 0.0 && angles_moving(bone) > 0;
    } else if (contact.force > 0.0) {
      const auto& [point, outward, gap] = contact.touch;
      const Body& body = colliders.bodies[contact.b.collider.body()];
      const Vec3 giving = body.soft() != nullptr
                              ? body.rotation() * body.soft()->velocity_at(contact.on_soft)
                              : Vec3{0.0};
      const auto velocity_at = [&](const Vec3& place) {
        return hand.velocity_at(bone, place) - body.velocity_at(place) - giving;
      };
      add_sample(object_of(colliders, contact.b.collider.body()),
                 {bone, point, -outward, std::min(gap, 0.0), contact.surface.friction,
                  -contact.force * outward - contact.friction_force,
                  slip_at(point, outward, velocity_at)});
    }
  }
}

void HandSensor::sight_ground(const Colliders& colliders, SensedObject& object) {
  const Vec3 down = -observed_.up();
  object.foot = lowest_point(colliders.bodies[object.number], down);
  Bounds line{object.foot, object.foot};
  line.add(object.foot + sighting_height * down);
  line = line.widened(millimetre);
  colliders.broad_phase.query(line, nearby_);
  for (const std::size_t number : nearby_) {
    if (const Body& ground = colliders.bodies[number];
        number != object.number && ground.bounds().overlaps(line, 0.0)) {
      object.height = std::min(object.height, height_over(ground, object.foot, down));
    }
  }
}

const Observation& HandSensor::sense(const Setting& setting, Side side,
                                     const Attention& attention) {
  const Colliders& colliders = setting.colliders;
  observed_.gravity = setting.gravity;
  const HandBody& hand = *colliders.hands[side];
  observed_.interval = frame_time;
  observed_.pose = hand.pose();
  observed_.skeleton = hand.skeleton();
  observed_.tracked_from = hand.last_target();
  observed_.tracked_to = hand.target();
  std::move(observed_.objects.begin(), observed_.objects.end(), std::back_inserter(spare_));
  observed_.objects.clear();
  feel_contacts(colliders, side, setting.contacts);

  const Bounds around = hand.bounds().widened(probing_range);
  colliders.broad_phase.query(around, nearby_);
  std::erase_if(nearby_, [&](std::size_t number) {
    return !colliders.bodies[number].bounds().overlaps(around, 0.0);
  });
  observed_.is_near_things = !nearby_.empty();
  std::erase_if(nearby_, [&](std::size_t number) {
    return colliders.bodies[number].is_fixed() || attention.grasped.value_or(number) != number;
  });
  const Vec3 middle = (fingertip(hand.anatomy(), hand.skeleton(), thumb) +
                       fingertip(hand.anatomy(), hand.skeleton(), index_finger)) /
                      2.0;
  const auto distance = [&](std::size_t number) {
    const Bounds& box = colliders.bodies[number].bounds();
    return std::tuple{length_squared(glm::clamp(middle, box.low, box.high) - middle),
                      length_squared(colliders.bodies[number].centre() - middle), number};
  };
  std::sort(nearby_.begin(), nearby_.end(),
            [&](std::size_t a, std::size_t b) { return distance(a) < distance(b); });
  for (const std::size_t number : std::span{nearby_}.first(std::min(nearby_.size(), most_probed))) {
    const Body& body = colliders.bodies[number];
    const Surface surface =
        overridden(setting.materials.between(Material::skin, body.definition().material),
                   body.definition().friction, std::nullopt);
    probe(hand, body, surface.friction, attention.carries, hints_, object_of(colliders, number));
  }
  for (SensedObject& object : observed_.objects) {
    // A tool that is lowered is more likely to be used than put down.
    if (const Body& body = colliders.bodies[object.number]; body.cutting() != Cutting::none) {
      object.working_load = tool_load_per_metre * body.radius();
    } else if (attention.grasped == object.number && object.mass > 0.0) {
      sight_ground(colliders, object);
    }
    const bool rests =
        object.is_supported || rests_on_something(object.number, setting.pairs, setting.gravity);
    object.is_shared = !rests && other_hand_presses(setting, side, object.number);
    // A door needs no lifting, and is gripped as what is in the air is.
    object.is_supported = object.mass > 0.0 && (rests || object.is_shared);
    object.bed = rests ? bed_of(colliders.bodies[object.number], observed_.up()) : std::nullopt;
  }
  return observed_;
}

}  // namespace prehend
