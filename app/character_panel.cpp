#include "character_panel.hpp"

#include <imgui.h>

#include "io/glb_file.hpp"
#include "scene/stage.hpp"
#include "widgets.hpp"

namespace prehend {
namespace {

void show_playing(Character& character) {
  Performance& performance = character.performance();
  std::vector<std::string_view> names{"rest pose"};
  for (const Animation& animation : character.rig().animations) {
    names.emplace_back(animation.name);
  }
  if (std::size_t number = performance.animation ? *performance.animation + 1 : 0;
      choose("Animation", number, names)) {
    performance.animation = number > 0 ? std::optional{number - 1} : std::nullopt;
    performance.time = 0.0;
  }
  const double duration =
      performance.animation ? character.rig().animations[*performance.animation].duration() : 0.0;
  // The slider runs on past the end, where new keys can go.
  if (slider("##time", performance.time, 0.0, duration + 2.0, "%.2f s")) {
    performance.is_playing = false;
  }
  ImGui::SameLine();
  if (ImGui::Button(performance.is_playing ? "Pause" : "Play")) {
    performance.is_playing = !performance.is_playing;
  }
  choose("Between keys", performance.interpolation, interpolation_names);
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

void CharacterPanel::show_methods(Character& character) {
  Performance& performance = character.performance();
  choose("Skinning", performance.method, skinning_method_names);
  ImGui::Checkbox("All five side by side", &performance.compares_methods);
  const LiveSkin& skin = *character.skin();
  const double at_rest = performance.compares_methods
                             ? volume_of(skin.mesh, [&](Index i) { return skin.mesh.positions[i]; })
                             : 0.0;
  if (std::abs(at_rest) < 1e-12 ||
      !ImGui::BeginTable("volumes", 5, ImGuiTableFlags_SizingStretchProp)) {
    return;
  }
  if (!gauge_ || gauge_->skin != character.skin() || gauge_->changes != skin.changed_faces.size()) {
    gauge_.emplace(Gauge{character.skin(), skin.changed_faces.size(), {skin.mesh, skin.weights}});
  }
  for (const SkinningMethod method : all_skinning_methods) {
    const std::span<const PosedVertex> posed =
        gauge_->posable.pose(prepare_skinning(method, character.bones()));
    const double change =
        volume_of(skin.mesh, [&](Index i) { return Vec3{posed[i].position}; }) / at_rest - 1.0;
    ImGui::TableNextColumn();
    ImGui::TextUnformatted(skinning_method_names[static_cast<std::size_t>(method)].data());
    ImGui::TextColored(change < -0.02 ? warning_color : good_color, "%+.0f%%",
                       std::round(100.0 * change) + 0.0);
  }
  ImGui::EndTable();
  ImGui::TextDisabled("Change in volume, left to right");
}

void CharacterPanel::show_posing(Character& character, const Pose& place, Marks& marks) {
  if (!ImGui::TreeNode("Pose a bone")) {
    return;
  }
  const Rig& rig = character.rig();
  std::vector<std::string_view> names;
  for (const SkinBone& bone : rig.bones) {
    names.emplace_back(rig.nodes[bone.node].name);
  }
  choose("Bone", bone_, names);
  const std::size_t node = rig.bones[bone_].node;
  const Vec3 joint = place * (character.nodes()[node] * Vec3{0.0});
  marks.markers.push_back({{joint, joint}, 0.02 * character.spacing() + 0.002, {1.0F, 0.6F, 0.1F}});

  Character::Adjustment adjustment = character.adjustment(node);
  bool changed = false;
  for (const auto& [label, axis] : {std::pair{"About X", 0}, {"About Y", 1}, {"About Z", 2}}) {
    changed |= slider(label, adjustment.turn[axis], -180.0, 180.0, "%.0f°");
  }
  changed |=
      slider("Dilate", adjustment.dilation, 0.25, 4.0, "× %.2f", ImGuiSliderFlags_Logarithmic);
  if (changed) {
    character.adjust(node, adjustment);
  }
  if (ImGui::Button("Make key")) {
    character.make_key();
  }
  ImGui::SameLine();
  if (ImGui::Button("Clear pose")) {
    character.clear_adjustments();
  }
  if (ImGui::Button("New animation")) {
    character.new_animation();
  }
  ImGui::TreePop();
}

void CharacterPanel::show(Workbench& workbench) {
  Stage& stage = workbench.stage();
  if (stage.characters().empty() ||
      !ImGui::CollapsingHeader("Characters", ImGuiTreeNodeFlags_DefaultOpen)) {
    return;
  }
  std::vector<std::string_view> names;
  for (const auto& [object, character] : stage.characters()) {
    names.emplace_back(stage.scene().objects[object].name);
  }
  ImGui::PushItemWidth(0.55F * ImGui::GetContentRegionAvail().x);
  chosen_ = names.size() > 1 ? chosen_ : 0;
  if (names.size() > 1) {
    choose("Character", chosen_, names);
  }
  auto& [object, character] =
      *std::next(stage.characters().begin(), static_cast<std::ptrdiff_t>(chosen_));
  show_playing(character);
  show_methods(character);
  show_posing(character, stage.world().bodies()[object].pose(), workbench.marks());
  ImGui::PopItemWidth();
  if (ImGui::Button("Save as .glb")) {
    std::vector<NamedSkin> pieces{
        {std::string{names[chosen_]}, without_removed_faces(*character.skin())}};
    for (auto& [piece, skin] : stage.theatre().severed_from(object)) {
      pieces.push_back({stage.scene().objects[piece].name, std::move(skin)});
    }
    workbench.save_new(pieces.front().name, ".glb", glb_bytes(character.rig(), pieces));
  }
}

}  // namespace prehend
