#include "scene/frame_state.hpp"

#include "scene/stage.hpp"

namespace prehend {

namespace {

FrameState::Figure figure_of(const Character& character) {
  const Performance& performance = character.performance();
  FrameState::Figure figure{
      character.skin(), {character.bones().begin(), character.bones().end()}, {}};
  for (const SkinningMethod method : all_skinning_methods) {
    if (performance.compares_methods) {
      figure.copies.emplace_back(
          method, unit_x * character.spacing() * (static_cast<double>(method) - 2.0));
    } else if (method == performance.method) {
      figure.copies.emplace_back(method, Vec3{0.0});
    }
  }
  return figure;
}

}  // namespace

FrameState capture(const Simulation& simulation) {
  const Stage& stage = stage_of(simulation);
  FrameState state;
  for (const Body& body : stage.world().bodies()) {
    state.objects.push_back(body.pose());
  }
  for (const auto& [object, character] : stage.characters()) {
    state.figures.emplace(object, figure_of(character));
  }
  for (const auto& [object, patient] : stage.theatre().patients()) {
    if (patient.edits() > 0) {
      state.figures.try_emplace(
          object, FrameState::Figure{
                      patient.shared_skin(), {PosedBone{}}, {{SkinningMethod::lbs, Vec3{0.0}}}});
    }
  }
  for (const Side side : both_sides) {
    if (const std::optional<HandBody>& hand = stage.world().hand(side)) {
      state.hands[side] = {hand->anatomy(), hand->pose(), stage.opacity(side), hand->target(),
                           stage.opacity(side) * glm::smoothstep(0.03, 0.06, hand->lag())};
    }
  }
  for (const Contact& contact : stage.world().contacts()) {
    if (contact.force > 0.0) {
      state.contacts.push_back({contact.touch.point, contact.force * contact.touch.normal});
      if (contact.a.collider.is_hand() && !contact.b.collider.is_hand()) {
        state.hands[contact.a.collider.side()]->touching |= 1U << contact.a.bone;
      }
    }
  }
  return state;
}

FrameState interpolate(const FrameState& from, FrameState to, double fraction) {
  for (std::size_t i = 0; i < std::min(from.objects.size(), to.objects.size()); ++i) {
    to.objects[i] = interpolate(from.objects[i], to.objects[i], fraction);
  }
  for (const Side side : both_sides) {
    if (from.hands[side] && to.hands[side]) {
      to.hands[side]->pose = interpolate(from.hands[side]->pose, to.hands[side]->pose, fraction);
      to.hands[side]->tracked =
          interpolate(from.hands[side]->tracked, to.hands[side]->tracked, fraction);
    }
  }
  return to;
}

std::string_view name_of(Gesture gesture) {
  constexpr std::array<std::string_view, 4> names{"free", "grasp", "pinch", "hold"};
  return names[static_cast<std::size_t>(gesture)];
}

}  // namespace prehend
