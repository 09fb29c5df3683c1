#include "export/object_track.hpp"

#include "analysis/contact_marks.hpp"
#include "generic/overloaded.hpp"
#include "props/appearance.hpp"

namespace prehend {
namespace {

/// A wound changes the triangles at every step, and each form is a whole mesh.
constexpr std::size_t least_steps_a_form = 30;

/// `bind` has the vertices that the skin had at some time.
Mesh posed_vertices(const SkinnedMesh& bind, const PosedSkin& posed) {
  return skin(deformed({bind.mesh.positions, {}, bind.mesh.normals}, posed.deformation),
              bind.weights, prepare_skinning(posed.copies.front().first, posed.bones));
}

bool is_same_pose(const PosedSkin& a, const PosedSkin& b) {
  return a.deformation.lattice == b.deformation.lattice &&
         a.deformation.displacements == b.deformation.displacements &&
         a.copies.front() == b.copies.front() &&
         std::equal(a.bones.begin(), a.bones.end(), b.bones.begin(), b.bones.end(),
                    [](auto& x, auto& y) { return to_matrix(x.motion) == to_matrix(y.motion); });
}

template <typename Value>
void extend_to(std::span<const EdgePoint> added, std::vector<Value>& values) {
  for (const auto& [from, to, share] : added) {
    values.push_back(glm::mix(values[from], values[to], share));
  }
}

SkinnedMesh made_of(Material material, SkinnedMesh skin) {
  for (Finish& finish : skin.finishes) {
    finish = made_of(material, finish);
  }
  return skin;
}

}  // namespace

SharedLooks::Paint SharedLooks::paint_of(const SceneObject& object) {
  const std::optional<Vec3>& color = object.color;
  return {object.pattern, object.material,
          color ? std::optional{Numbers{color->x, color->y, color->z}} : std::nullopt};
}

SkinnedMesh SharedLooks::skin_of(const SceneObject& object) {
  SkinnedMesh skin = made_of(object.material, rigid_model(parts_of(object)).skin);
  if (!std::holds_alternative<std::shared_ptr<const Model>>(object.shape)) {
    skin.finishes[0] = patterns_.try_emplace(paint_of(object), skin.finishes[0]).first->second;
  }
  return skin;
}

std::size_t SharedLooks::mesh_of(GltfWriter& writer, const SceneObject& object) {
  const auto* model = std::get_if<std::shared_ptr<const Model>>(&object.shape);
  const Numbers size = std::visit(Overloaded{[](const Box& box) {
                                               return Numbers{box.size.x, box.size.y, box.size.z};
                                             },
                                             [](const Ball& ball) { return Numbers{ball.radius}; },
                                             [](const Cylinder& can) {
                                               return Numbers{can.radius, can.height};
                                             },
                                             [](const auto& /*model*/) { return Numbers{}; }},
                                  object.shape);
  const auto [known, is_new] = meshes_.try_emplace(
      {paint_of(object), object.shape.index(), size, model != nullptr ? model->get() : nullptr});
  if (is_new) {
    known->second = writer.add_mesh(object.name, skin_of(object), {});
  }
  return known->second;
}

bool ObjectTrack::needs_new_form(std::size_t step, const PosedSkin* posed, bool is_severed) const {
  if (forms_.empty()) {
    return true;
  }
  const Form& form = forms_.back();
  if (posed == nullptr || !form.posed) {
    return posed != form.posed.get();
  }
  return posed->skin != form.posed->skin ||
         (posed->skin->changed_faces.size() != form.changed_faces &&
          (is_severed || step >= form.first_step + least_steps_a_form));
}

void ObjectTrack::add(std::size_t step, const Simulation& simulation, ObjectId id) {
  keys_.add(step, simulation.object_pose(id));
  keys_.show(step);
  touched_.add(simulation, id);
  const std::shared_ptr<const PosedSkin> posed = simulation.skin(id);
  const std::span<const CutEvent> events = simulation.cut_events();
  const bool is_severed = std::any_of(events.begin(), events.end(), [&](const CutEvent& event) {
    return event.kind == CutEvent::Kind::severed && event.object == id;
  });
  if (needs_new_form(step, posed.get(), is_severed)) {
    Form& form = forms_.emplace_back(Form{step});
    if (posed) {
      form.changed_faces = posed->skin->changed_faces.size();
      form.bind = made_of(object_.material, *posed->skin);
      form.shapes.emplace(step, posed_vertices(form.bind, *posed));
    }
  } else if (Form& form = forms_.back(); posed && !is_same_pose(*posed, *form.posed)) {
    form.shapes->add(step, posed_vertices(form.bind, *posed));
  }
  forms_.back().posed = posed;
  forms_.back().shown.show(step);
}

void ObjectTrack::write_form(GltfWriter& writer, SharedLooks& looks, const Form& form,
                             std::size_t node, const std::vector<Touch>& touches) const {
  if (!form.shapes && touches.empty()) {
    const std::size_t mesh = looks.mesh_of(writer, object_);
    writer.node(node)["mesh"] = mesh;
    return;
  }
  SkinnedMesh skin = form.shapes ? form.bind : looks.skin_of(object_);
  const std::vector<EdgePoint> added =
      touches.empty() ? std::vector<EdgePoint>{} : mark_touches(skin, touches);
  std::vector<MorphTarget> targets;
  if (form.shapes) {
    extend_to(added, skin.mesh.positions = form.shapes->first().positions);
    extend_to(added, skin.mesh.normals = form.shapes->first().normals);
    targets = form.shapes->targets();
    for (auto& [positions, normals] : targets) {
      extend_to(added, positions);
      extend_to(added, normals);
    }
    form.shapes->write_weights(writer, node);
  }
  const std::size_t mesh = writer.add_mesh(object_.name, skin, {.targets = targets});
  writer.node(node)["mesh"] = mesh;
}

void ObjectTrack::write(GltfWriter& writer, SharedLooks& looks, std::size_t steps,
                        bool with_contact_map) const {
  const auto add_node = [&](const std::string& name, std::optional<std::size_t> parent,
                            const NodeKeys& keys) {
    LocalPose rest = keys.rest();
    rest.scale *= keys.is_shown_at_first() ? 1.0 : 0.0;
    const std::size_t node = writer.add_node(name, parent, rest);
    keys.write(writer, node, steps, object_.motion != Motion::fixed);
    return node;
  };
  const std::vector<Touch> touches = with_contact_map ? touched_.touches() : std::vector<Touch>{};
  const std::size_t whole = add_node(object_.name, std::nullopt, keys_);
  for (std::size_t i = 0; i < forms_.size(); ++i) {
    const std::string name = object_.name + " form " + std::to_string(i + 1);
    write_form(writer, looks, forms_[i],
               forms_.size() == 1 ? whole : add_node(name, whole, forms_[i].shown), touches);
  }
}

}  // namespace prehend
