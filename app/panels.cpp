#include "panels.hpp"

#include <imgui.h>

#include "glove_panel.hpp"
#include "physics/materials.hpp"
#include "pose_panel.hpp"
#include "scene/stage.hpp"
#include "scene/tunables.hpp"
#include "task_panel.hpp"
#include "widgets.hpp"

namespace prehend {
namespace {

bool show_section(const char* title, std::string_view section, SimulationSettings& settings) {
  bool changed = false;
  if (ImGui::CollapsingHeader(title)) {
    ImGui::PushItemWidth(0.5F * ImGui::GetContentRegionAvail().x);
    for (const Tunable& each : tunables_of(settings)) {
      if (each.section == section) {
        const std::string format = (each.most > 100.0 ? "%.0f " : "%.2f ") + std::string{each.unit};
        changed |= slider(each.label, *each.value, each.least, each.most, format,
                          each.most > 1.0 || each.least > 0.0 ? ImGuiSliderFlags_Logarithmic : 0);
      }
    }
    ImGui::PopItemWidth();
  }
  return changed;
}

void show_times(const char* name, const TimeHistory& history) {
  ImGui::Text("%s: %.2f ms", name, static_cast<double>(history.median()));
  ImGui::PushID(name);
  ImGui::PlotLines("##times", history.values().data(), static_cast<int>(history.values().size()), 0,
                   nullptr, 0.0F, FLT_MAX,
                   {ImGui::GetContentRegionAvail().x, 2.5F * ImGui::GetFontSize()});
  ImGui::PopID();
}

bool show_view(Preferences& preferences) {
  bool changed = false;
  if (ImGui::CollapsingHeader("View")) {
    changed |= ImGui::Checkbox("Contacts and their forces", &preferences.show_contacts);
    changed |= ImGui::Checkbox("Convex pieces", &preferences.show_pieces);
    changed |= ImGui::Checkbox("Smooth edges", &preferences.antialias);
    changed |= ImGui::Checkbox("Hint", &preferences.show_hint);
    changed |= ImGui::Checkbox("A click reaches for the object", &preferences.reach);
    ImGui::SetNextItemWidth(0.4F * ImGui::GetContentRegionAvail().x);
    changed |= choose("Hands' skinning", preferences.hand_skinning, skinning_method_names);
  }
  return changed;
}

void show_scenes(Workbench& workbench) {
  const std::vector<std::string_view> names{workbench.scenes().names().begin(),
                                            workbench.scenes().names().end()};
  ImGui::SetNextItemWidth(0.45F * ImGui::GetContentRegionAvail().x);
  if (std::size_t number = workbench.scenes().current(); choose("Scene", number, names)) {
    workbench.choose_scene(number);
  }
  ImGui::SameLine();
  if (bool is_shown = workbench.stage().avatar().has_value(); ImGui::Checkbox("Body", &is_shown)) {
    workbench.show_avatar(is_shown);
  }
}

void show_tools(Workbench& workbench) {
  if (workbench.stage().tools().empty() ||
      !ImGui::CollapsingHeader("Tools", ImGuiTreeNodeFlags_DefaultOpen)) {
    return;
  }
  ImGui::TextWrapped(
      "Take a tool. Draw the scalpel through a thing, push the drill into it, or pass the blade "
      "right through.");
  if (const std::size_t strokes = workbench.stage().theatre().strokes();
      strokes > 0 &&
      ImGui::Button(("Undo (Z), " + std::to_string(strokes) + " left###undo").c_str())) {
    workbench.obey(Command::undo);
  }
}

std::vector<std::pair<Side, std::size_t>> held_objects(const Simulation& simulation) {
  std::vector<std::pair<Side, std::size_t>> held;
  for (const Side side : both_sides) {
    for (const std::size_t object : simulation.hand(side).value_or(HandState{}).holding) {
      held.emplace_back(side, object);
    }
  }
  return held;
}

}  // namespace

bool Panels::show_materials(MaterialTable& table) {
  if (!ImGui::CollapsingHeader("Friction and bounce")) {
    return false;
  }
  bool changed = false;
  ImGui::SetNextItemWidth(0.5F * ImGui::GetContentRegionAvail().x);
  if (ImGui::BeginCombo("touching:", facts_of(material_).name.data())) {
    for (const MaterialFacts& facts : all_materials) {
      material_ = ImGui::Selectable(facts.name.data()) ? facts.material : material_;
    }
    ImGui::EndCombo();
  }
  if (ImGui::BeginTable("pairs", 3, ImGuiTableFlags_SizingStretchSame)) {
    for (const char* heading : {"", "Friction", "Restitution"}) {
      ImGui::TableNextColumn();
      ImGui::TextDisabled("%s", heading);
    }
    for (const MaterialFacts& other : all_materials) {
      Surface& surface = table.between(material_, other.material);
      ImGui::PushID(other.name.data());
      ImGui::TableNextColumn();
      ImGui::TextUnformatted(other.name.data());
      ImGui::TableNextColumn();
      ImGui::SetNextItemWidth(-1.0F);
      changed |= slider("##friction", surface.friction, 0.0, 2.0, "%.2f");
      ImGui::TableNextColumn();
      ImGui::SetNextItemWidth(-1.0F);
      changed |= slider("##restitution", surface.restitution, 0.0, 1.0, "%.2f");
      ImGui::PopID();
    }
    ImGui::EndTable();
  }
  if (ImGui::Button("Everyday")) {
    table = {};
    changed = true;
  }
  ImGui::SameLine();
  if (ImGui::Button("Paper's (slippery)")) {
    table = paper_material_table();
    changed = true;
  }
  return changed;
}

void Panels::show(Workbench& workbench, std::string_view gpu_name) {
  Settings& settings = workbench.settings();
  if (ImGui::Button("Reset scene")) {
    workbench.obey(Command::reset);
  }
  ImGui::SameLine();
  bool changed = ImGui::Button("Default settings");
  if (changed) {
    // Poses and their commands are the user's work, and are kept.
    settings = {{.poses = settings.simulation.poses}, {.bindings = settings.preferences.bindings}};
  }
  show_scenes(workbench);
  if (std::exchange(resets_, workbench.resets()) != workbench.resets()) {
    kinematics_.forget_scene();
  }
  show_tools(workbench);
  show_glove_panel(workbench.gloves());
  characters_.show(workbench);
  changed |= show_section("Grip", "grip", settings.simulation);
  changed |= show_materials(settings.simulation.materials);
  changed |= show_section("How the hand follows yours", "coupling", settings.simulation);
  changed |= show_section("What counts as holding", "thresholds", settings.simulation);
  changed |= show_pose_panel(workbench);
  show_task_panel(workbench);
  kinematics_.show(workbench);
  changed |= show_view(settings.preferences);
  if (ImGui::CollapsingHeader("Frame times")) {
    show_times("Frame", workbench.frame_times());
    show_times("Simulation step", workbench.step_times());
    ImGui::TextWrapped("%.*s", static_cast<int>(gpu_name.size()), gpu_name.data());
  }
  if (changed) {
    workbench.settings_changed();
  }
}

bool has_status(const Workbench& workbench) {
  return !held_objects(workbench.simulation()).empty() || workbench.loader().progress() ||
         !workbench.notice().empty() || has_glove_status(workbench.gloves()) ||
         workbench.autopilot().is_busy() || !workbench.scores().empty();
}

void show_status(const Workbench& workbench) {
  const Simulation& simulation = workbench.simulation();
  for (const std::string& line : workbench.scores()) {
    ImGui::TextColored(good_color, "%s", line.c_str());
  }
  for (const auto& [side, object] : held_objects(simulation)) {
    ImGui::Text("The %s hand holds: %s (%s, quality %.3f)", name_of(side).data(),
                simulation.scene().objects[object].name.c_str(),
                name_of(simulation.hand(side).value().gesture).data(), workbench.quality(object));
  }
  if (const std::optional<double> done = workbench.autopilot().progress()) {
    ImGui::ProgressBar(static_cast<float>(*done), {14.0F * ImGui::GetFontSize(), 0.0F}, "planning");
  } else if (workbench.autopilot().is_busy()) {
    ImGui::TextUnformatted(workbench.autopilot().account().c_str());
  }
  if (const auto progress = workbench.loader().progress()) {
    ImGui::Text("Finding the convex pieces of %s", progress->first.c_str());
    ImGui::ProgressBar(static_cast<float>(progress->second));
  }
  show_glove_status(workbench.gloves());
  if (!workbench.notice().empty()) {
    ImGui::TextColored(warning_color, "%s", workbench.notice().c_str());
  }
}

}  // namespace prehend
