#include "scene/frame_state.hpp"

#include "hand/postures.hpp"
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

void add_contacts(const World& world, FrameState& state) {
  for (const Contact& contact : world.contacts()) {
    if (contact.force > 0.0) {
      state.contacts.push_back({contact.touch.point, contact.force * contact.touch.normal});
      if (!contact.b.collider.is_hand()) {
        state.hands[contact.a.collider.side()]->touching |= 1U << contact.a.bone;
      }
    }
  }
  for (const BodyPair* pair : world.body_pairs()) {
    for (const BodyContact& contact : pair->contacts) {
      if (contact.normal_impulse > 0.0) {
        state.contacts.push_back(
            {contact.touch.point, contact.normal_impulse / substep_time * contact.touch.normal});
      }
    }
  }
}

}  // namespace

FrameState::Figure FrameState::Body::figure() const {
  Figure figure{model->skin, {}, {{SkinningMethod::cga, Vec3{0.0}}}};
  for (std::size_t bone = 0; bone < pose.size(); ++bone) {
    const Pose& bind = model->bind[bone];
    figure.bones.push_back(
        {{to_similarity(pose[bone]) * Similarity{{}, {}, {scale}} * to_similarity(inverse(bind))},
         bind.position});
  }
  return figure;
}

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
  if (const std::optional<Avatar>& avatar = stage.avatar()) {
    state.avatar = {stage.scene().avatar, avatar->scale(), avatar->pose(stage.world())};
  }
  for (const Side side : both_sides) {
    if (const std::optional<HandBody>& hand = stage.world().hand(side)) {
      const double lag = state.avatar ? glm::distance(hand->pose().wrist.position,
                                                      stage.tracked(side).wrist.position)
                                      : hand->lag();
      state.hands[side] = {hand->anatomy(), hand->pose(), state.avatar ? 1.0 : stage.opacity(side),
                           stage.tracked(side),
                           stage.opacity(side) * glm::smoothstep(0.03, 0.06, lag)};
    } else if (state.avatar) {
      const HandPose idle{state.avatar->pose[first_bone_of(LimbKind::arm, side) + 2],
                          curl_posture({0.1, 0.2, 0.25, 0.3, 0.33})};
      state.hands[side] = {stage.anatomy(side), idle, 1.0, idle};
    }
  }
  add_contacts(stage.world(), state);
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
  for (std::size_t i = 0; from.avatar && to.avatar && i < to.avatar->pose.size(); ++i) {
    to.avatar->pose[i] = interpolate(from.avatar->pose[i], to.avatar->pose[i], fraction);
  }
  return to;
}

std::string_view name_of(Gesture gesture) {
  constexpr std::array<std::string_view, 4> names{"free", "grasp", "pinch", "hold"};
  return names[static_cast<std::size_t>(gesture)];
}

}  // namespace prehend
