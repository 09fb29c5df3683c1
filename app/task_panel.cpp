#include "task_panel.hpp"

#include "planner/decision.hpp"
#include "scene/stage.hpp"
#include "widgets.hpp"

namespace prehend {

namespace {

std::vector<std::string> tasks_for(const SceneObject& object, std::span<const Rule> rules) {
  if (!object.tasks.empty()) {
    return object.tasks;
  }
  if (object.joint) {
    return {"pull", "push", "touch"};
  }
  std::vector<std::string> tasks = tasks_in(rules);
  std::erase_if(tasks, [&](const std::string& task) { return needs_joint(rules, task); });
  return tasks;
}

/// Returns whether one was chosen.
bool show_tasks(Workbench& workbench) {
  const std::size_t number = workbench.chosen_object().value();
  const SceneObject& object = workbench.simulation().scene().objects[number];
  const std::vector<std::string> tasks =
      tasks_for(object, read_rules(workbench.autopilot().rules()));
  bool is_pressed = false;
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (i % 3 != 0) {
      ImGui::SameLine();
    }
    if (ImGui::Button(tasks[i].c_str(), {5.0F * ImGui::GetFontSize(), 0.0F})) {
      workbench.autopilot().start(workbench.simulation(), number, tasks[i]);
      is_pressed = true;
    }
  }
  return is_pressed;
}

}  // namespace

void show_task_menu(Workbench& workbench, bool opens) {
  if (opens && !ImGui::IsPopupOpen("tasks")) {
    ImGui::OpenPopup("tasks");
  }
  if (workbench.chosen_object() && ImGui::BeginPopup("tasks")) {
    ImGui::TextUnformatted(
        workbench.simulation().scene().objects[*workbench.chosen_object()].name.c_str());
    if (show_tasks(workbench)) {
      ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
  }
}

void show_task_panel(Workbench& workbench) {
  if (!ImGui::CollapsingHeader("Let the hand do it")) {
    return;
  }
  std::vector<std::optional<std::size_t>> objects{std::nullopt};
  std::vector<std::string_view> names{"choose one"};
  const Stage& stage = workbench.stage();
  for (std::size_t i = 0; i < stage.scene().objects.size(); ++i) {
    if (!stage.world().bodies()[i].is_fixed()) {
      objects.emplace_back(i);
      names.emplace_back(stage.scene().objects[i].name);
    }
  }
  auto place = static_cast<std::size_t>(
      std::find(objects.begin(), objects.end(), workbench.chosen_object()) - objects.begin());
  ImGui::SetNextItemWidth(0.6F * ImGui::GetContentRegionAvail().x);
  choose("Object", place, names);
  workbench.choose_object(objects[place]);
  if (workbench.autopilot().is_busy()) {
    if (ImGui::Button("Stop")) {
      workbench.autopilot().stop();
    }
  } else if (objects[place]) {
    show_tasks(workbench);
  }
  ImGui::TextWrapped("%s", workbench.autopilot().account().c_str());
}

}  // namespace prehend
