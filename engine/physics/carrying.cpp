#include "physics/carrying.hpp"

namespace prehend {

std::vector<std::size_t> borne_bodies(const Colliders& colliders, std::span<const Contact> contacts,
                                      std::span<const std::size_t> held) {
  enum class Support { unknown, ground, hands };
  std::vector<Support> support(Collider::of_body(colliders.bodies.size()).number, Support::unknown);
  for (Collider each; each.number < support.size(); ++each.number) {
    if (colliders.is_fixed(each) ||
        (!each.is_hand() && colliders.bodies[each.body()].definition().joint)) {
      support[each.number] = Support::ground;
    } else if (each.is_hand() || std::find(held.begin(), held.end(), each.body()) != held.end()) {
      support[each.number] = Support::hands;
    }
  }
  // The ground claims all that it can reach through loaded contacts, and the hands what is left.
  for (const Support source : {Support::ground, Support::hands}) {
    for (bool spreads = true; spreads;) {
      spreads = false;
      for (const Contact& contact : contacts) {
        Support& a = support[contact.a.collider.number];
        Support& b = support[contact.b.collider.number];
        if (contact.force > 0.0 && std::min(a, b) == Support::unknown && std::max(a, b) == source) {
          a = b = source;
          spreads = true;
        }
      }
    }
  }
  std::vector<std::size_t> borne;
  for (std::size_t body = 0; body < colliders.bodies.size(); ++body) {
    if (support[Collider::of_body(body).number] == Support::hands) {
      borne.push_back(body);
    }
  }
  return borne;
}

}  // namespace prehend
