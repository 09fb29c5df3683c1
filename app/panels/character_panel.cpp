#include "panels/character_panel.hpp"

#include <imgui.h>

#include "input/orbit_camera.hpp"
#include "panels/widgets.hpp"
#include "rig/animation.hpp"

namespace prehend {
namespace {

/// Returns how it is to be played.
AnimationState show_playing(const CharacterState& character) {
  AnimationState animation_state = character.playing;
  std::vector<std::string_view> names{"rest pose"};
  for (const CharacterState::Clip& animation : character.animations) {
    names.emplace_back(animation.name);
  }
  if (std::size_t number = animation_state.animation ? *animation_state.animation + 1 : 0;
      choose("Animation", number, names)) {
    animation_state.animation = number > 0 ? std::optional{number - 1} : std::nullopt;
    animation_state.time = 0.0;
  }
  const double duration =
      animation_state.animation ? character.animations[*animation_state.animation].duration : 0.0;
  // The slider runs on past the end, where new keys can go.
  if (slider("##time", animation_state.time, 0.0, duration + 2.0, "%.2f s")) {
    animation_state.is_playing = false;
  }
  ImGui::SameLine();
  if (ImGui::Button(animation_state.is_playing ? "Pause" : "Play")) {
    animation_state.is_playing = !animation_state.is_playing;
  }
  choose("Between keys", animation_state.interpolation, interpolation_names);
  choose("Skinning", animation_state.method, skinning_method_names);
  ImGui::Checkbox("All five side by side", &animation_state.compares_methods);
  return animation_state;
}

double volume_of(const Mesh& mesh, const std::function<Vec3(Index)>& position) {
  // From the middle, so that a hole in the surface counts for little.
  Vec3 middle{0.0};
  for (Index vertex = 0; vertex < mesh.positions.size(); ++vertex) {
    middle += position(vertex) / static_cast<double>(mesh.positions.size());
  }
  double volume = 0.0;
  for (const auto& [a, b, c] : mesh.faces) {
    volume +=
        glm::dot(position(a) - middle, glm::cross(position(b) - middle, position(c) - middle)) /
        6.0;
  }
  return volume;
}

}  // namespace

void CharacterPanel::show_volumes(const PosedSkin& posed) {
  const LiveSkin& skin = *posed.skin;
  const double at_rest = volume_of(skin.mesh, [&](Index i) { return skin.mesh.positions[i]; });
  if (std::abs(at_rest) < 1e-12 ||
      !ImGui::BeginTable("volumes", 5, ImGuiTableFlags_SizingStretchProp)) {
    return;
  }
  if (!gauge_ || gauge_->skin != posed.skin || gauge_->changes != skin.changed_faces.size()) {
    gauge_.emplace(Gauge{posed.skin, skin.changed_faces.size(), {skin.mesh, skin.weights}});
  }
  for (const SkinningMethod method : all_skinning_methods) {
    const std::span<const PosedVertex> vertices =
        gauge_->posable.pose(prepare_skinning(method, posed.bones));
    const double change =
        volume_of(skin.mesh, [&](Index i) { return Vec3{vertices[i].position}; }) / at_rest - 1.0;
    ImGui::TableNextColumn();
    ImGui::TextUnformatted(skinning_method_names[static_cast<std::size_t>(method)].data());
    ImGui::TextColored(change < -0.02 ? warning_color : good_color, "%+.0f%%",
                       std::round(100.0 * change) + 0.0);
  }
  ImGui::EndTable();
  ImGui::TextDisabled("Change in volume, left to right");
}

void CharacterPanel::show_posing(Session& session, ObjectId object,
                                 const CharacterState& character) {
  if (!ImGui::TreeNode("Pose a bone")) {
    return;
  }
  const Simulation& simulation = session.simulation();
  const std::string& name = simulation.object(object).name;
  std::vector<std::string_view> names;
  names.reserve(character.bones.size());
  for (const CharacterState::Bone& bone : character.bones) {
    names.emplace_back(bone.name);
  }
  choose("Bone", bone_, names);
  const Vec3& joint = character.bones[bone_].position;
  const double size = largest(bounds_of(simulation.object_bounds(object)).size());
  session.marks().markers.push_back({{joint, joint}, 0.006 * size + 0.002, {1.0F, 0.6F, 0.1F}});

  BoneAdjustment adjustment = character.bones[bone_].adjustment.value_or(BoneAdjustment{});
  bool changed = false;
  for (const auto& [label, axis] : {std::pair{"About X", 0}, {"About Y", 1}, {"About Z", 2}}) {
    changed |= slider(label, adjustment.turn[axis], -180.0, 180.0, "%.0f°");
  }
  changed |=
      slider("Dilate", adjustment.dilation, 0.25, 4.0, "× %.2f", ImGuiSliderFlags_Logarithmic);
  if (changed) {
    session.make(BoneChange{name, bone_, adjustment});
  }
  if (ImGui::Button("Make key")) {
    session.make(ObjectAction{ObjectAction::Kind::make_key, name});
  }
  ImGui::SameLine();
  if (ImGui::Button("Clear pose")) {
    for (std::size_t bone = 0; bone < names.size(); ++bone) {
      if (character.bones[bone].adjustment) {
        session.make(BoneChange{name, bone, std::nullopt});
      }
    }
  }
  if (ImGui::Button("New animation")) {
    session.make(ObjectAction{ObjectAction::Kind::new_animation, name});
  }
  ImGui::TreePop();
}

void CharacterPanel::show(Session& session) {
  const Simulation& simulation = session.simulation();
  std::vector<ObjectId> objects;
  std::vector<std::string_view> names;
  for (const ObjectId object : objects_that_are(Motion::fixed, simulation)) {
    if (simulation.skin(object)) {
      objects.push_back(object);
      names.emplace_back(simulation.object(object).name);
    }
  }
  if (objects.empty() || !ImGui::CollapsingHeader("Characters", ImGuiTreeNodeFlags_DefaultOpen)) {
    return;
  }
  ImGui::PushItemWidth(0.55F * ImGui::GetContentRegionAvail().x);
  chosen_ = names.size() > 1 ? chosen_ : 0;
  if (names.size() > 1) {
    choose("Character", chosen_, names);
  }
  const ObjectId object = objects[chosen_];
  const CharacterState character = simulation.character(object).value();
  if (const AnimationState playing = show_playing(character); playing != character.playing) {
    session.make(AnimationChange{std::string{names[chosen_]}, playing});
  }
  if (character.playing.compares_methods) {
    show_volumes(*simulation.skin(object));
  }
  show_posing(session, object, character);
  ImGui::PopItemWidth();
  if (ImGui::Button("Save as .glb")) {
    session.save_new(std::string{names[chosen_]}, ".glb", [&](const std::filesystem::path& file) {
      simulation.save_character(object, file);
    });
  }
}

}  // namespace prehend
