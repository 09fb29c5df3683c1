#include "panels/panels.hpp"

#include <imgui.h>

#include "gestures/gestures.hpp"
#include "panels/contact_map_legend.hpp"
#include "panels/glove_panel.hpp"
#include "panels/object_panel.hpp"
#include "panels/pose_panel.hpp"
#include "panels/task_panel.hpp"
#include "panels/widgets.hpp"
#include "physics/materials.hpp"
#include "scene/shapes.hpp"
#include "scene/tunables.hpp"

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

bool show_volume(Session& session) {
  double& volume = session.settings().preferences.volume;
  double percent = 100.0 * volume;
  ImGui::SetNextItemWidth(0.4F * ImGui::GetContentRegionAvail().x);
  const bool changed =
      slider(session.has_sound() ? "Volume" : "Volume (no device)", percent, 0.0, 100.0, "%.0f%%");
  volume = changed ? percent / 100.0 : volume;
  return changed;
}

bool show_view(Session& session) {
  Preferences& preferences = session.settings().preferences;
  bool changed = false;
  if (ImGui::CollapsingHeader("View and sound")) {
    changed |= ImGui::Checkbox("Contacts and their forces", &preferences.show_contacts);
    changed |= ImGui::Checkbox("Contact map", &preferences.show_contact_map);
    changed |= ImGui::Checkbox("Convex pieces", &preferences.show_pieces);
    changed |= ImGui::Checkbox("Smooth edges", &preferences.antialias);
    changed |= ImGui::Checkbox("Hint", &preferences.show_hint);
    changed |= ImGui::Checkbox("A click reaches for the object", &preferences.reach);
    ImGui::SetNextItemWidth(0.4F * ImGui::GetContentRegionAvail().x);
    changed |= choose("Hands' skinning", preferences.hand_skinning, skinning_method_names);
    ImGui::SetNextItemWidth(0.4F * ImGui::GetContentRegionAvail().x);
    changed |= choose("Hands' look", preferences.hand_look, hand_look_names);
    ImGui::SetNextItemWidth(0.4F * ImGui::GetContentRegionAvail().x);
    changed |= choose("Shading", preferences.quality, quality_names);
    changed |= show_volume(session);
  }
  return changed;
}

void show_scenes(Session& session) {
  const std::vector<std::string_view> names{session.scenes().names().begin(),
                                            session.scenes().names().end()};
  ImGui::SetNextItemWidth(0.45F * ImGui::GetContentRegionAvail().x);
  if (std::size_t number = session.scenes().current(); choose("Scene", number, names)) {
    session.choose_scene(number);
  }
  ImGui::SameLine();
  if (bool is_shown = session.simulation().scene().avatar != nullptr;
      ImGui::Checkbox("Body", &is_shown)) {
    session.show_avatar(is_shown);
  }
}

void show_tools(Session& session) {
  const std::vector<SceneObject>& objects = session.simulation().scene().objects;
  if (std::none_of(objects.begin(), objects.end(),
                   [](auto& each) { return tool_of(each).has_value(); }) ||
      !ImGui::CollapsingHeader("Tools", ImGuiTreeNodeFlags_DefaultOpen)) {
    return;
  }
  ImGui::TextWrapped(
      "Take a tool. Draw the scalpel through a thing, push the drill into it, or pass the blade "
      "right through. With the mouse, Q turns a point down.");
  if (const std::size_t strokes = session.simulation().stroke_count();
      strokes > 0 &&
      ImGui::Button(("Undo (Z), " + std::to_string(strokes) + " left###undo").c_str())) {
    session.obey(Command::undo);
  }
}

std::vector<std::pair<Side, ObjectId>> held_objects(const Simulation& simulation) {
  std::vector<std::pair<Side, ObjectId>> held;
  for (const Side side : both_sides) {
    for (const ObjectId object : simulation.hand(side).value_or(HandState{}).holding) {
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

void Panels::show(Session& session, std::string_view gpu_name) {
  Settings& settings = session.settings();
  if (ImGui::Button("Reset scene")) {
    session.obey(Command::reset);
  }
  ImGui::SameLine();
  bool changed = ImGui::Button("Default settings");
  if (changed) {
    // Poses and their commands are the user's work, and are kept.
    settings = {{.poses = settings.simulation.poses}, {.bindings = settings.preferences.bindings}};
  }
  show_scenes(session);
  if (std::exchange(resets_, session.resets()) != session.resets()) {
    kinematics_.forget_scene();
  }
  show_tools(session);
  show_glove_panel(session.gloves());
  characters_.show(session);
  changed |= show_section("Grip", "grip", settings.simulation);
  changed |= show_materials(settings.simulation.materials);
  changed |= show_section("How the hand follows yours", "coupling", settings.simulation);
  changed |= show_section("What counts as holding", "thresholds", settings.simulation);
  changed |= show_pose_panel(session);
  show_task_panel(session);
  show_object_panel(session);
  kinematics_.show(session);
  changed |= show_view(session);
  if (ImGui::CollapsingHeader("Frame times")) {
    show_times("Frame", session.frame_times());
    show_times("Simulation step", session.step_times());
    ImGui::TextWrapped("%.*s", static_cast<int>(gpu_name.size()), gpu_name.data());
  }
  if (changed) {
    session.settings_changed();
  }
}

bool has_status(const Session& session) {
  return !held_objects(session.simulation()).empty() || session.loader().progress() ||
         session.scenes().awaited() || !session.notice().empty() ||
         has_glove_status(session.gloves()) || session.autopilot().is_busy() ||
         !session.scores().empty() || session.settings().preferences.show_contact_map;
}

void show_status(const Session& session) {
  const Simulation& simulation = session.simulation();
  if (session.settings().preferences.show_contact_map) {
    show_contact_map_legend();
  }
  for (const std::string& line : session.scores()) {
    ImGui::TextColored(good_color, "%s", line.c_str());
  }
  for (const auto& [side, object] : held_objects(simulation)) {
    ImGui::Text("The %s hand holds: %s (%s, quality %.3f)", name_of(side).data(),
                simulation.object(object).name.c_str(),
                name_of(simulation.hand(side).value().gesture).data(), session.quality(object));
  }
  if (const std::optional<double> done = session.autopilot().progress()) {
    ImGui::ProgressBar(static_cast<float>(*done), {14.0F * ImGui::GetFontSize(), 0.0F}, "planning");
  } else if (session.autopilot().is_busy()) {
    ImGui::TextUnformatted(session.autopilot().account().c_str());
  }
  if (const auto progress = session.loader().progress()) {
    ImGui::Text("Finding the convex pieces of %s", progress->first.c_str());
    ImGui::ProgressBar(static_cast<float>(progress->second));
  }
  if (const std::optional<std::string> name = session.scenes().awaited()) {
    ImGui::Text("Getting the %s ready", name->c_str());
  }
  show_glove_status(session.gloves());
  if (!session.notice().empty()) {
    ImGui::TextColored(warning_color, "%s", session.notice().c_str());
  }
}

}  // namespace prehend
