#include "render/scene_view.hpp"

#include <glm/ext/matrix_transform.hpp>

#include "mesh/primitives.hpp"
#include "scene/looks.hpp"
#include "scene/overloaded.hpp"
#include "scene/patterns.hpp"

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
  append(mesh, back);
  mesh.uvs.insert(mesh.uvs.end(), back.uvs.begin(), back.uvs.end());
  for (const Vec3& normal : back.normals) {
    mesh.normals.push_back(-normal);
  }
  return mesh;
}

}  // namespace

SceneView::SceneView(const Device& device)
    : device_{device},
      textures_{device},
      skins_{device, textures_},
      unit_box_{device, box_mesh(Vec3{1.0})},
      unit_ball_{device, ball_mesh(1.0)},
      unit_cylinder_{device, cylinder_mesh(1.0, 1.0)} {}

const GpuTexture& SceneView::texture_of(Pattern pattern) {
  const auto known = patterns_.find(pattern);
  return known != patterns_.end()
             ? known->second
             : patterns_.try_emplace(pattern, device_, pattern_image(pattern)).first->second;
}

SceneView::GpuModel& SceneView::gpu_model(const std::shared_ptr<const Model>& model) {
  const auto [entry, is_new] = models_.try_emplace(model);
  if (is_new) {
    const bool shows_inside = !is_closed(surface_of(model->parts));
    for (const ModelPart& part : model->parts) {
      entry->second.parts.emplace_back(device_,
                                       shows_inside ? with_back_faces(part.mesh) : part.mesh);
    }
  }
  return entry->second;
}

void SceneView::add_model(DrawList& list, const SceneObject& object, Draw draw, bool show_pieces) {
  const auto& model = std::get<std::shared_ptr<const Model>>(object.shape);
  GpuModel& gpu = gpu_model(model);
  const GpuTexture* plain = &texture_of(Pattern::plain);
  if (show_pieces) {
    for (std::size_t i = gpu.pieces.size(); i < model->pieces.size(); ++i) {
      gpu.pieces.emplace_back(device_, faceted(to_mesh(model->pieces[i])));
    }
    if (gpu.pieces.empty()) {
      gpu.pieces.emplace_back(device_, with_back_faces(faceted(surface_of(model->parts))));
    }
    for (std::size_t i = 0; i < gpu.pieces.size(); ++i) {
      draw.look.color = piece_color(i);
      list.objects.push_back({&gpu.pieces[i], plain, nullptr, draw.look});
    }
    return;
  }
  for (std::size_t i = 0; i < gpu.parts.size(); ++i) {
    if (!object.color) {
      draw.look.color = {model->parts[i].finish.color, 1.0F};
    }
    list.objects.push_back(
        {&gpu.parts[i], &textures_.of(model->parts[i].finish.texture), nullptr, draw.look});
  }
}

void SceneView::add_object(DrawList& list, const SceneObject& object, Draw draw, bool show_pieces) {
  draw.look.color = {color_of(object), 1.0F};
  const auto add = [&](const GpuMesh& mesh, const glm::vec3& scale) {
    draw.mesh = &mesh;
    draw.texture = &texture_of(object.pattern);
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
    draws.push_back({&mesh, &texture_of(Pattern::plain), nullptr, look});
  };
  add(unit_ball_, {start.centre}, Vec3{start.radius});
  if (const Vec3 axis = end.centre - start.centre; length_squared(axis) > 0.0) {
    const double radius = (start.radius + end.radius) / 2.0;
    add(unit_ball_, {end.centre}, Vec3{end.radius});
    add(unit_cylinder_, {start.centre + axis / 2.0, Quat{unit_y, glm::normalize(axis)}},
        {radius, glm::length(axis), radius});
  }
}

void SceneView::add_flesh(DrawList& list, const FrameState::Hand& hand) {
  const Skeleton skeleton = forward_kinematics(hand.anatomy, hand.pose);
  std::size_t number = 0;
  for (const FleshCapsule& capsule : make_flesh(hand.anatomy)) {
    const auto [start, end] = capsule.balls_in(skeleton);
    add_rod(list.objects, start, end, {.color = piece_color(number++)});
  }
}

// A head that is left out of every view still casts its shadow.
void SceneView::add_avatar(DrawList& list, const GpuFrame& frame, const FrameState::Body& avatar,
                           bool is_first_person) {
  const std::size_t first_of_head = list.figures.size() + avatar.model->first_head_finish;
  skins_.add_figure(list, frame, avatar.figure(), {.shininess = 0.1F});
  for (Draw& draw : std::span{list.figures}.subspan(first_of_head)) {
    draw.look.hidden_views = is_first_person ? ~0U : 0U;
  }
}

DrawList SceneView::prepare(const GpuFrame& frame, const Scene& scene, const FrameState& state,
                            const ViewOptions& options) {
  DrawList list;
  skins_.tidy();
  // What is fixed is mostly behind what moves, and is drawn after it so that less is drawn over.
  for (const Motion motion : {Motion::simulated, Motion::fixed}) {
    for (std::size_t i = 0; i < state.objects.size(); ++i) {
      if (scene.objects[i].motion == motion) {
        const Draw::Look look{.model = placed(state.objects[i], Vec3{1.0}),
                              .shininess = shininess_of(scene.objects[i].material),
                              .glow = options.highlighted_object == i ? 0.22F : 0.0F};
        if (const auto figure = state.figures.find(i); figure != state.figures.end()) {
          skins_.add_figure(list, frame, figure->second, look);
        } else {
          add_object(list, scene.objects[i], {.look = look}, options.show_pieces);
        }
      }
    }
  }
  if (state.avatar) {
    add_avatar(list, frame, *state.avatar, options.is_first_person);
  }
  for (const Side side : both_sides) {
    if (state.hands[side] && options.show_pieces) {
      add_flesh(list, *state.hands[side]);
    } else if (state.hands[side]) {
      skins_.add_hand(list, frame, *state.hands[side], options.show_contacts);
    }
  }
  const auto mark = [&](const Marker& marker) {
    add_rod(list.markers, {marker.axis.start, marker.radius}, {marker.axis.end, marker.radius},
            {.color = {marker.color, 1.0F}, .glow = 1.0F});
  };
  std::for_each(options.marks.markers.begin(), options.marks.markers.end(), mark);
  for (const auto& [veil, pose] : options.marks.veils) {
    skins_.add_veil(list, veil, pose);
  }
  for (std::size_t i = 0; options.show_contacts && i < state.contacts.size(); ++i) {
    // The length goes with the root of the force: 1 cm for a newton, 10 cm for a hundred.
    const auto& [point, force] = state.contacts[i];
    const Vec3 tip = point + 0.01 * force / std::sqrt(glm::length(force));
    mark({{point, tip}, 0.5 * millimetre, {1.0F, 0.8F, 0.05F}});
    mark({{point, point}, 1.4 * millimetre, {1.0F, 0.1F, 0.05F}});
  }
  return list;
}

}  // namespace prehend
