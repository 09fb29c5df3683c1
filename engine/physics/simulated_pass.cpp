#include "physics/simulated_pass.hpp"

#include <numeric>

namespace prehend {
namespace {

/// N/m between hard things. An island with a body of over a kilogram gets more in proportion, so
/// that nothing sinks deeper under it.
constexpr double hard_stiffness = 2e5;

Vec3 velocity_at(const Colliders& colliders, const Contact::End& end, const Vec3& point) {
  return end.collider.is_hand() ? colliders.hands[end.collider.side()]->velocity_at(end.bone, point)
                                : colliders.bodies[end.collider.body()].velocity_at(point);
}

ContactFrame frame_of(const Colliders& colliders, const Contact& contact, const GripSettings& grip,
                      double heaviest) {
  ContactFrame frame{colliders.pose_of(contact.b.collider).rotation, Vec3{0.0}, grip.pad_stiffness};
  if (contact.force == 0.0 && contact.surface.restitution > 0.0) {
    frame.velocity = velocity_at(colliders, contact.a, contact.touch.point) -
                     velocity_at(colliders, contact.b, contact.touch.point);
  }
  if (!contact.a.collider.is_hand()) {
    frame.stiffness = hard_stiffness * heaviest;
  } else if (colliders.is_fixed(contact.b.collider)) {
    frame.stiffness = hard_stiffness;
  } else if (!contact.b.collider.is_hand()) {
    const HandBody& hand = *colliders.hands[contact.a.collider.side()];
    frame.is_released = hand.is_releasing();
    frame.is_left = frame.is_released && hand.is_leaving(contact.a.bone);
  }
  return frame;
}

}  // namespace

std::uint32_t SimulatedPass::root_of(std::uint32_t collider) {
  while (parents_[collider] != collider) {
    collider = parents_[collider] = parents_[parents_[collider]];
  }
  return collider;
}

void SimulatedPass::find_islands(const Colliders& colliders, std::span<const Contact> contacts) {
  parents_.resize(Collider::of_body(colliders.bodies.size()).number);
  std::iota(parents_.begin(), parents_.end(), 0U);
  const auto join = [&](const Collider& first, const Collider& second) {
    if (!colliders.is_fixed(second)) {
      const std::uint32_t a = root_of(first.number);
      const std::uint32_t b = root_of(second.number);
      parents_[std::max(a, b)] = std::min(a, b);
    }
  };
  for (const Contact& contact : contacts) {
    join(contact.a.collider, contact.b.collider);
  }
  for (const std::size_t child : colliders.children) {
    join(Collider::of_body(child), Collider::of_body(*colliders.bodies[child].parent()));
  }
  members_.clear();
  for (Collider each; each.number < parents_.size(); ++each.number) {
    if (each.is_hand() ? colliders.hands[each.side()].has_value()
                       : colliders.bodies[each.body()].is_awake()) {
      members_.emplace_back(root_of(each.number), each.number);
    }
  }
  touching_.clear();
  for (std::uint32_t i = 0; i < contacts.size(); ++i) {
    touching_.emplace_back(root_of(contacts[i].a.collider.number), i);
  }
  std::sort(members_.begin(), members_.end());
  std::sort(touching_.begin(), touching_.end());
}

void SimulatedPass::run(Colliders& colliders, std::span<Contact> contacts,
                        std::span<const Push> pushes, const Vec3& gravity,
                        const SimulationSettings& settings) {
  pushes_ = pushes;
  find_islands(colliders, contacts);
  links_.resize(parents_.size());
  auto touch = touching_.begin();
  for (auto member = members_.begin(); member != members_.end();) {
    const auto is_elsewhere = [root = member->first](const Member& each) {
      return each.first != root;
    };
    const auto members_end = std::find_if(member, members_.end(), is_elsewhere);
    const auto touches_end = std::find_if(touch, touching_.end(), is_elsewhere);
    solve_island(colliders, contacts, {member, members_end}, {touch, touches_end}, gravity,
                 settings);
    member = members_end;
    touch = touches_end;
  }
}

Link SimulatedPass::link_at(const Colliders& colliders, const Contact::End& end) const {
  if (colliders.is_fixed(end.collider)) {
    return {};
  }
  const Link& base = links_[end.collider.number];
  return end.collider.is_hand() ? link_of(base, end.bone) : base;
}

void SimulatedPass::add_joints(Colliders& colliders, std::span<const Member> members,
                               const Vec3& origin) {
  for (const Member& member : members) {
    const Collider collider{member.second};
    if (collider.is_hand() || !colliders.bodies[collider.body()].definition().joint) {
      continue;
    }
    Body& body = colliders.bodies[collider.body()];
    const Pose parent = body.parent() ? colliders.bodies[*body.parent()].pose() : Pose{};
    body.follow_joint(parent);
    add_joint(problem_, *body.definition().joint, body.pose(), parent, body.joint_position(),
              {links_[member.second],
               body.parent() ? link_at(colliders, {Collider::of_body(*body.parent())}) : Link{}},
              origin);
  }
}

void SimulatedPass::solve_island(Colliders& colliders, std::span<Contact> contacts,
                                 std::span<const Member> members, std::span<const Member> touching,
                                 const Vec3& gravity, const SimulationSettings& settings) {
  const Collider root{members.front().first};
  const Vec3 origin = root.is_hand() ? colliders.hands[root.side()]->centre()
                                     : colliders.bodies[root.body()].centre();
  problem_.clear();
  double heaviest = 1.0;
  for (const Member& member : members) {
    if (const Collider collider{member.second}; collider.is_hand()) {
      links_[member.second] = colliders.hands[collider.side()]->add_to(problem_, origin, settings);
    } else {
      links_[member.second] = {problem_.rigids.size()};
      problem_.rigids.push_back(colliders.bodies[collider.body()].node(origin, gravity));
      heaviest = std::max(heaviest, problem_.rigids.back().mass);
    }
  }
  add_joints(colliders, members, origin);
  for (const Push& push : pushes_) {
    if (const std::uint32_t number = Collider::of_body(push.body).number;
        root_of(number) == root.number) {
      problem_.point_terms.push_back(
          push_term(push, colliders.bodies[push.body], links_[number], origin));
    }
  }
  const std::size_t first_contact = problem_.point_terms.size();
  frames_.clear();
  for (const Member& member : touching) {
    const Contact& contact = contacts[member.second];
    frames_.push_back(frame_of(colliders, contact, settings.grip, heaviest));
    PointTerm& term =
        problem_.point_terms.emplace_back(contact_term(contact, frames_.back(), origin));
    term.a = link_at(colliders, contact.a);
    term.b = link_at(colliders, contact.b);
  }

  solver_.solve(problem_);

  for (std::size_t i = 0; i < touching.size(); ++i) {
    remember(contacts[touching[i].second], frames_[i], problem_.point_terms[first_contact + i]);
  }
  bool may_sleep = !root.is_hand();
  for (const Member& member : members) {
    const Link& link = links_[member.second];
    if (const Collider collider{member.second}; collider.is_hand()) {
      colliders.hands[collider.side()]->advance(problem_, link, origin);
    } else {
      Body& body = colliders.bodies[collider.body()];
      const bool is_pressed =
          std::any_of(touching.begin(), touching.end(), [&](const Member& each) {
            const Contact& contact = contacts[each.second];
            return contact.force > 0.0 && contact.a.collider == root &&
                   contact.b.collider == collider;
          });
      body.advance(
          problem_.rigids[link.rigid].twist, origin,
          root.is_hand() && is_pressed ? problem_.rigids.front().twist.angular : Vec3{0.0});
      may_sleep = may_sleep && body.is_drowsy();
    }
  }
  for (std::size_t i = 0; may_sleep && i < members.size(); ++i) {
    colliders.bodies[Collider{members[i].second}.body()].sleep();
  }
}

}  // namespace prehend
