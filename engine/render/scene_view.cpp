#include "render/scene_view.hpp"

#include <glm/ext/matrix_transform.hpp>

#include "generic/overloaded.hpp"
#include "mesh/primitives.hpp"
#include "props/appearance.hpp"

namespace prehend {
namespace {

glm::mat4 placed(const Pose& pose, const Vec3& scale) {
  return glm::scale(to_matrix(to_motor(pose)), scale);
}

/// Neighbouring numbers get colours that are easy to tell apart.
glm::vec4 piece_color(std::size_t number) {
  const Vec3 phase = Vec3{0.0, 1.0 / 3.0, 2.0 / 3.0} + 0.618034 * static_cast<double>(number);
  return {0.42 + 0.33 * glm::cos(2.0 * pi * phase), 1.0F};
}

Mesh with_back_faces(Mesh mesh) {
  Mesh back = mesh;
  turn_inside_out(back);
  for (Vec3& normal : back.normals) {
    normal = -normal;
  }
  append_whole(mesh, back);
  return mesh;
}

std::vector<GpuMesh> gpu_parts(const Device& device, const Model& model) {
  const bool shows_inside = !model.is_surroundings && !is_closed(surface_of(model.parts));
  std::vector<GpuMesh> meshes;
  meshes.reserve(model.parts.size());
  for (const ModelPart& part : model.parts) {
    meshes.emplace_back(device, shows_inside && part.finish.transmission == 0.0F
                                    ? with_back_faces(part.mesh)
                                    : part.mesh);
  }
  return meshes;
}

std::vector<GpuMesh> gpu_pieces(const Device& device, const Model& model) {
  std::vector<GpuMesh> meshes;
  meshes.reserve(model.pieces.size());
  for (const ConvexHull& piece : model.pieces) {
    meshes.emplace_back(device, faceted(to_mesh(piece)));
  }
  if (meshes.empty()) {
    meshes.emplace_back(device, with_back_faces(faceted(surface_of(model.parts))));
  }
  return meshes;
}

}  // namespace

SceneView::SceneView(const Device& device)
    : builders_{device},
      textures_{builders_},
      skins_{builders_, textures_},
      contact_map_{builders_, textures_},
      unit_box_{device, box_mesh(Vec3{1.0})},
      unit_ball_{device, ball_mesh(1.0)},
      unit_cylinder_{device, cylinder_mesh(1.0, 1.0)} {}

void SceneView::add_model(DrawList& list, const SceneObject& object, Draw draw, bool show_pieces) {
  const auto& model = std::get<std::shared_ptr<const Model>>(object.shape);
  GpuModel& gpu = models_[model];
  const Meshes* meshes = (show_pieces ? gpu.pieces : gpu.parts).make(builders_, [&] {
    return [&device = builders_.device, model, show_pieces] {
      return (show_pieces ? gpu_pieces : gpu_parts)(device, *model);
    };
  });
  draw.casts_shadow = !model->is_surroundings;
  for (std::size_t i = 0; meshes != nullptr && i < meshes->size(); ++i) {
    Draw& part = list.objects.emplace_back(draw);
    part.mesh = &(*meshes)[i];
    if (show_pieces) {
      textures_.dress(part, {piece_color(i)}, false);
    } else {
      Finish finish = model->parts[i].finish;
      finish.color = object.color ? color_of(object) : finish.color;
      dress(part, finish, object, model->is_made_of_pieces, !model->parts[i].mesh.colors.empty());
    }
  }
}

void SceneView::dress(Draw& draw, const Finish& finish, const SceneObject& object, bool is_carved,
                      bool has_vertex_colors) {
  textures_.dress(draw, made_of(object.material, finish), has_vertex_colors);
  if (is_carved && object.material == Material::wood && !finish.gloss &&
      draw.shading == Shading::plain) {
    draw.shading = Shading::grained;
  }
}

void SceneView::add_object(DrawList& list, const SceneObject& object, Draw draw, bool show_pieces) {
  const auto add = [&](const GpuMesh& mesh, const glm::vec3& scale) {
    draw.mesh = &mesh;
    dress(draw, {color_of(object)}, object, true, false);
    if (object.pattern != Pattern::plain) {
      textures_.add_pattern(draw, object.pattern);
    }
    draw.look.model = glm::scale(draw.look.model, scale);
    list.objects.push_back(draw);
  };
  std::visit(Overloaded{[&](const Box& box) { add(unit_box_, box.size); },
                        [&](const Ball& ball) { add(unit_ball_, Vec3{ball.radius}); },
                        [&](const Cylinder& can) {
                          add(unit_cylinder_, Vec3{can.radius, can.height, can.radius});
                        },
                        [&](const auto&) { add_model(list, object, draw, show_pieces); }},
             object.shape);
}

void SceneView::add_rod(std::vector<Draw>& draws, const Sphere& start, const Sphere& end,
                        Draw::Look look) {
  const auto add = [&](const GpuMesh& mesh, const Pose& pose, const Vec3& scale) {
    look.model = placed(pose, scale);
    draws.push_back({&mesh, &textures_.plain(), look});
  };
  add(unit_ball_, {start.centre}, Vec3{start.radius});
  if (const Vec3 axis = end.centre - start.centre; length_squared(axis) > 0.0) {
    const double radius = (start.radius + end.radius) / 2.0;
    add(unit_ball_, {end.centre}, Vec3{end.radius});
    add(unit_cylinder_, {start.centre + axis / 2.0, Quat{unit_y, glm::normalize(axis)}},
        {radius, glm::length(axis), radius});
  }
}

void SceneView::add_colliders(DrawList& list, const FrameState::Hand& hand) {
  const Skeleton skeleton = forward_kinematics(hand.anatomy, hand.pose);
  std::size_t number = 0;
  for (const HandCollider& capsule : make_hand_colliders(hand.anatomy)) {
    const auto [start, end] = capsule.balls_in(skeleton);
    add_rod(list.objects, start, end, {.color = piece_color(number++)});
  }
}

bool SceneView::add_skin(DrawList& list, const GpuFrame& frame, const FrameState::Object& object,
                         const Draw::Look& look, Material material) {
  const auto add = [&](const PosedSkin& posed) {
    const bool is_drawn = skins_.add_figure(list, frame, posed, look, material);
    if (is_drawn) {
      drawn_skins_[object.id] = {posed.skin, posed.bones.size()};
    }
    return is_drawn;
  };
  const auto last = last_skins_.find(object.id);
  // Another scene's object may have had the id, and other bones.
  return add(*object.skin) ||
         (last != last_skins_.end() && last->second.second == object.skin->bones.size() &&
          add({last->second.first, object.skin->bones, object.skin->copies}));
}

// A head that is left out of every view still casts its shadow.
void SceneView::add_avatar(DrawList& list, const GpuFrame& frame, const PosedAvatar& avatar,
                           bool is_first_person) {
  const std::size_t first_of_head = list.figures.size() + avatar.model->first_head_finish;
  if (!skins_.add_figure(list, frame, avatar.skin(), {}, Material::stone)) {
    return;
  }
  for (Draw& draw : std::span{list.figures}.subspan(first_of_head)) {
    draw.look.hidden_views = is_first_person ? ~0U : 0U;
  }
}

void SceneView::preload(const Simulation& simulation, HandLook look) {
  FrameState state = capture(simulation);
  for (const Side side : both_sides) {
    state.hands[side] = {simulation.anatomy(side)};
  }
  builders_.device.run([&](VkCommandBuffer commands) {
    prepare({commands, 0}, simulation.scene(), state, {.hand_look = look});
  });
}

void SceneView::add_objects(DrawList& list, const GpuFrame& frame, const Scene& scene,
                            const FrameState& state, const ViewOptions& options) {
  for (std::size_t i = 0; i < state.objects.size(); ++i) {
    const SceneObject& object = scene.objects[i];
    const auto* model = std::get_if<std::shared_ptr<const Model>>(&object.shape);
    const bool is_room = model != nullptr && (*model)->is_surroundings;
    const Draw::Look look{.model = placed(state.objects[i].pose, Vec3{1.0}),
                          .glow = options.highlighted_object == state.objects[i].id ? 0.22F : 0.0F};
    if ((!is_room || options.has_background) &&
        (!state.objects[i].skin ||
         !add_skin(list, frame, state.objects[i], look, object.material))) {
      add_object(list, object, {.look = look}, options.show_pieces && !is_room);
    }
  }
  // Large things are mostly behind small ones, and are drawn after them so that less is drawn over.
  const auto size_of = [](const Draw& draw) {
    return length_squared(Mat3{draw.look.model} * draw.mesh->bounds().size());
  };
  std::stable_sort(std::stable_partition(list.objects.begin(), list.objects.end(),
                                         [&](const Draw& draw) { return size_of(draw) < 0.1; }),
                   list.objects.end(),
                   [&](const Draw& a, const Draw& b) { return size_of(a) < size_of(b); });
}

DrawList SceneView::prepare(const GpuFrame& frame, const Scene& scene, const FrameState& state,
                            const ViewOptions& options) {
  DrawList list;
  builders_.begin_frame(options.waits);
  last_skins_ = std::exchange(drawn_skins_, {});
  skins_.tidy();
  textures_.tidy();
  retire_unused(builders_.device, models_, [](const GpuModel& model) {
    return model.parts.is_building() || model.pieces.is_building();
  });
  list.has_background = options.has_background;
  add_objects(list, frame, scene, state, options);
  contact_map_.add(list, frame, scene, state, options.contact_map);
  if (state.avatar) {
    add_avatar(list, frame, *state.avatar, options.is_first_person);
  }
  for (const Side side : both_sides) {
    if (state.hands[side] && options.show_pieces) {
      add_colliders(list, *state.hands[side]);
    } else if (state.hands[side]) {
      FrameState::Hand hand = *state.hands[side];
      // The marks are under the fingers.
      hand.opacity *= options.contact_map != nullptr ? 0.55 : 1.0;
      skins_.add_hand(list, frame, hand, {options.hand_look, !state.avatar});
    }
  }
  const auto mark = [&](const Marker& marker) {
    add_rod(list.markers, {marker.axis.start, marker.radius}, {marker.axis.end, marker.radius},
            {.color = {marker.color, 1.0F}});
  };
  std::for_each(options.marks.markers.begin(), options.marks.markers.end(), mark);
  for (const auto& [translucent, pose] : options.marks.translucents) {
    skins_.add_translucent(list, translucent, pose);
  }
  for (const auto& [point, force] : state.contacts) {
    // The length goes with the root of the force: 1 cm for a newton, 10 cm for a hundred.
    const Vec3 tip = point + 0.01 * force / std::sqrt(glm::length(force));
    mark({{point, tip}, 0.5 * millimetre, {1.0F, 0.8F, 0.05F}});
    mark({{point, point}, 1.4 * millimetre, {1.0F, 0.1F, 0.05F}});
  }
  return list;
}

}  // namespace prehend
