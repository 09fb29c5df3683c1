#include "io/changes.hpp"

#include <fmt/format.h>

#include <utility>

#include "generic/overloaded.hpp"
#include "io/table_scene.hpp"
#include "physics/materials.hpp"
#include "scene/shapes.hpp"
#include "scene/tunables.hpp"
#include "text/words.hpp"

namespace prehend {
namespace {

/// A pair of materials goes by either order of its names, unless `is_once`.
std::map<std::string, double*> named_values(SimulationSettings& settings, bool is_once) {
  std::map<std::string, double*> values;
  for (const Tunable& each : tunables_of(settings)) {
    values[fmt::format("{}.{}", each.section, each.key)] = each.value;
  }
  for (const MaterialFacts& a : all_materials) {
    for (const MaterialFacts& b : all_materials) {
      if (!is_once || a.material <= b.material) {
        Surface& surface = settings.materials.between(a.material, b.material);
        values[fmt::format("materials.{}-{}.friction", a.name, b.name)] = &surface.friction;
        values[fmt::format("materials.{}-{}.restitution", a.name, b.name)] = &surface.restitution;
      }
    }
  }
  return values;
}

/// A name that came from a file's may not be UTF-8, as a recording is.
ObjectId recorded_object(const Simulation& simulation, const std::string& name) {
  for (const ObjectId object : simulation.objects()) {
    if (const std::string& own = simulation.object(object).name;
        own == name || valid_utf8(own) == name) {
      return object;
    }
  }
  return simulation.find_object(name);
}

void act_on(ObjectId object, ObjectAction::Kind kind, Simulation& simulation) {
  constexpr double toss_speed = 2.0;
  switch (kind) {
    case ObjectAction::Kind::put_back:
      simulation.place_object(object, simulation.object(object).pose);
      if (simulation.object(object).motion != Motion::fixed) {
        simulation.set_velocity(object, simulation.object(object).velocity);
      }
      break;
    case ObjectAction::Kind::toss:
      simulation.apply_impulse(object, toss_speed * simulation.object_state(object).mass * unit_y);
      break;
    case ObjectAction::Kind::halt:
      simulation.set_velocity(object, {});
      break;
    case ObjectAction::Kind::remove:
      simulation.remove_object(object);
      break;
    case ObjectAction::Kind::new_animation:
      simulation.add_animation(object);
      break;
    case ObjectAction::Kind::make_key:
      simulation.make_key(object);
      break;
  }
}

void add_model(ModelAddition& addition, Simulation& simulation, const LoadListener& listener) {
  if (!addition.loaded) {
    addition.loaded = std::make_shared<const SceneObject>(
        handy_object(locate(addition.file, listener), listener));
  }
  SceneObject object = *addition.loaded;
  object.name = unused_name(simulation.scene(), addition.name);
  object.pose.position = addition.position;
  simulation.add_object(std::move(object));
}

void restore_but_for_settings(const SavedState& saved, Simulation& simulation) {
  const SimulationSettings settings = simulation.settings();
  simulation.restore(saved);
  simulation.set_settings(settings);
}

}  // namespace

SettingsChange difference(SimulationSettings from, SimulationSettings to) {
  SettingsChange change;
  const std::map<std::string, double*> before = named_values(from, true);
  for (const auto& [name, value] : named_values(to, true)) {
    if (*value != *before.at(name)) {
      change.values[name] = *value;
    }
  }
  if (!std::equal(from.poses.begin(), from.poses.end(), to.poses.begin(), to.poses.end(),
                  [](auto& a, auto& b) { return a.name == b.name && a.angles == b.angles; })) {
    change.poses = to.poses;
  }
  return change;
}

SimulationSettings changed(SimulationSettings settings, const SettingsChange& change) {
  const std::map<std::string, double*> values = named_values(settings, false);
  for (const auto& [name, value] : change.values) {
    if (!values.contains(name)) {
      std::vector<std::string_view> known(values.size());
      std::transform(values.begin(), values.end(), known.begin(),
                     [](auto& each) { return std::string_view{each.first}; });
      throw InputError{fmt::format("unknown setting '{}'{}", name, suggestion(name, known))};
    }
    *values.at(name) = value;
  }
  settings.poses = change.poses.value_or(settings.poses);
  return settings;
}

SavedState load_demo(std::size_t demo, std::shared_ptr<const HandModel> hand_model,
                     const LoadListener& listener) {
  Scene scene = demo_scene(demo, listener);
  scene.hand_model = std::move(hand_model);
  return Simulation{std::move(scene)}.save();
}

std::string_view name_of(const Change& change) {
  if (const auto* action = std::get_if<SceneAction>(&change)) {
    return scene_action_names[static_cast<std::size_t>(*action)];
  }
  if (const auto* action = std::get_if<ObjectAction>(&change)) {
    return object_action_names[static_cast<std::size_t>(action->kind)];
  }
  static_assert(other_change_names.size() + 2 == std::variant_size_v<Change>);
  return other_change_names[change.index() - 2];
}

bool starts_afresh(const Change& change) {
  const auto* action = std::get_if<SceneAction>(&change);
  return action != nullptr ? *action == SceneAction::reset || *action == SceneAction::go_back
                           : std::holds_alternative<SceneChange>(change);
}

void ChangeApplier::act(SceneAction action, Simulation& simulation) {
  if (action == SceneAction::reset) {
    simulation.reset();
  } else if (action == SceneAction::undo) {
    simulation.undo_stroke();
  } else if (action == SceneAction::keep_moment) {
    moment_ = simulation.save();
  } else if (moment_) {
    restore_but_for_settings(*moment_, simulation);
  } else {
    throw InputError{"no moment of this scene has been kept; 'keep moment' must come first"};
  }
}

void ChangeApplier::change_scene(SceneChange& change, Simulation& simulation,
                                 const LoadListener& listener) {
  if (change.demo == scene_) {
    return;
  }
  const bool is_new = !left_.contains(change.demo);
  if (is_new && !change.loaded) {
    change.loaded = load_demo(change.demo.value(), simulation.scene().hand_model, listener);
  }
  const std::shared_ptr<const AvatarModel> avatar = simulation.scene().avatar;
  left_.emplace(std::exchange(scene_, change.demo), simulation.save());
  restore_but_for_settings(is_new ? *change.loaded : left_.extract(scene_).mapped(), simulation);
  if (is_new && change.keeps_avatar && avatar) {
    simulation.set_avatar(avatar);
  }
  moment_.reset();
}

void ChangeApplier::change_avatar(AvatarChange& change, Simulation& simulation) {
  hidden_avatar_ = simulation.scene().avatar ? simulation.scene().avatar : hidden_avatar_;
  if (change.is_shown && !hidden_avatar_) {
    hidden_avatar_ = change.loaded = change.loaded ? change.loaded : load_avatar();
  }
  simulation.set_avatar(change.is_shown ? hidden_avatar_ : nullptr);
}

void ChangeApplier::apply(Change& change, Simulation& simulation, const LoadListener& listener) {
  const auto named = [&](const auto& each) { return recorded_object(simulation, each.object); };
  std::visit(Overloaded{[&](SceneAction action) { act(action, simulation); },
                        [&](ObjectAction& each) { act_on(named(each), each.kind, simulation); },
                        [&](AnimationChange& each) {
                          simulation.set_animation(named(each), each.playing);
                        },
                        [&](BoneChange& each) {
                          simulation.adjust_bone(named(each), each.bone, each.adjustment);
                        },
                        [&](SettingsChange& each) {
                          simulation.set_settings(changed(simulation.settings(), each));
                        },
                        [&](ModelAddition& each) { add_model(each, simulation, listener); },
                        [&](SceneChange& each) { change_scene(each, simulation, listener); },
                        [&](AvatarChange& each) { change_avatar(each, simulation); }},
             change);
}

}  // namespace prehend
