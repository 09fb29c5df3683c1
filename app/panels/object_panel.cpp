#include "panels/object_panel.hpp"

#include "panels/widgets.hpp"

namespace prehend {
namespace {

void show_object(Session& session, ObjectId object) {
  const Simulation& simulation = session.simulation();
  const ObjectState state = simulation.object_state(object);
  const bool is_simulated = simulation.object(object).motion == Motion::simulated;
  if (const double speed = glm::length(state.velocity.linear); is_simulated) {
    ImGui::Text("%.3g kg, at %.2f m/s%s", state.mass, speed, state.is_awake ? "" : ", asleep");
  } else {
    ImGui::Text("Kinematic, at %.2f m/s", speed);
  }
  const std::string name = simulation.object(object).name;
  if (ImGui::Button("Put back")) {
    session.make(ObjectAction{ObjectAction::Kind::put_back, name});
  }
  ImGui::SameLine();
  if (ImGui::Button(is_simulated ? "Toss" : "Halt")) {
    session.make(
        ObjectAction{is_simulated ? ObjectAction::Kind::toss : ObjectAction::Kind::halt, name});
  }
  ImGui::SameLine();
  if (ImGui::Button("Remove")) {
    session.make(ObjectAction{ObjectAction::Kind::remove, name});
  }
}

}  // namespace

void choose_object(Session& session) {
  const Simulation& simulation = session.simulation();
  std::vector<std::optional<ObjectId>> objects{std::nullopt};
  std::vector<std::string_view> names{"choose one"};
  for (const ObjectId object : simulation.objects()) {
    if (simulation.object(object).motion != Motion::fixed) {
      objects.emplace_back(object);
      names.emplace_back(simulation.object(object).name);
    }
  }
  auto place = static_cast<std::size_t>(
      std::find(objects.begin(), objects.end(), session.chosen_object()) - objects.begin());
  ImGui::SetNextItemWidth(0.6F * ImGui::GetContentRegionAvail().x);
  choose("Object", place, names);
  session.choose_object(objects[place]);
}

void show_object_panel(Session& session) {
  if (!ImGui::CollapsingHeader("Objects")) {
    return;
  }
  ImGui::PushID("objects");
  if (ImGui::Button("Keep this moment")) {
    session.make(SceneAction::keep_moment);
  }
  if (session.has_moment()) {
    ImGui::SameLine();
    if (ImGui::Button("Go back to it")) {
      session.make(SceneAction::go_back);
    }
  }
  choose_object(session);
  if (const std::optional<ObjectId> object = session.chosen_object()) {
    show_object(session, *object);
  }
  ImGui::PopID();
}

}  // namespace prehend
