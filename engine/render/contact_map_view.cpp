#include "render/contact_map_view.hpp"

#include "analysis/contact_marks.hpp"
#include "props/appearance.hpp"

namespace prehend {

void ContactMapView::Film::make(const Device& device, SkinnedMesh whole,
                                std::vector<Touch> touches) {
  mark_touches(whole, std::move(touches));
  marks = faces_with_finish(whole, whole.finishes.size() - 1);
  marks.finishes = {whole.finishes.back()};
  marks.face_finishes.assign(marks.face_finishes.size(), 0);
  if (source_lattice) {
    Lattice own = *source_lattice;
    own.embeddings.clear();
    for (std::size_t i = 0; i < marks.weights.size(); ++i) {
      own.embeddings.push_back(own.embed(marks.mesh.positions[i], marks.mesh.normals[i]));
    }
    lattice = std::make_shared<const Lattice>(std::move(own));
  }
  // Its triangles are finer than the surface's, and so do not bend quite as those do.
  const double lift = (skin ? 0.6 : 0.15) * millimetre;
  for (std::size_t i = 0; i < marks.weights.size(); ++i) {
    marks.mesh.positions[i] += lift * marks.mesh.normals[i];
  }
  if (!marks.mesh.faces.empty()) {
    gpu.emplace(device, marks);
  }
}

ContactMapView::Film* ContactMapView::film_for(const SceneObject& object,
                                               const FrameState::Object& state,
                                               const ContactMap::Entry& entry) {
  Film wanted{entry.revision};
  if (const std::shared_ptr<const PosedSkin>& posed = state.skin) {
    wanted.skin = posed->skin;
    wanted.changed_faces = posed->skin->changed_faces.size();
    wanted.source_lattice = posed->deformation.lattice;
  }
  Built<Film>& built = films_[state.id];
  const auto fits = [&] {
    const Film* film = built.get();
    return film != nullptr && film->skin == wanted.skin &&
           film->source_lattice == wanted.source_lattice;
  };
  if (!fits() || built.get()->revision != wanted.revision ||
      built.get()->changed_faces != wanted.changed_faces) {
    built.renew(builders_, [&] {
      return [&device = builders_.device, touches = entry.surface.touches(), shape = object.shape,
              revision = wanted.revision, skin = wanted.skin, changes = wanted.changed_faces,
              lattice = wanted.source_lattice,
              copy = wanted.skin ? SkinnedMesh{*wanted.skin} : SkinnedMesh{}] {
        Film film{revision, skin, changes, lattice};
        film.make(device, skin ? copy : rigid_model(parts_of(SceneObject{"", shape})).skin,
                  touches);
        return film;
      };
    });
  }
  return fits() ? built.get() : nullptr;
}

void ContactMapView::add(DrawList& list, const GpuFrame& frame, const Scene& scene,
                         const FrameState& state, const ContactMap* map) {
  const auto is_mapped = [&](ObjectId id) { return map != nullptr && map->entries().contains(id); };
  for (auto film = films_.begin(); film != films_.end();) {
    if (const auto own = film++; !is_mapped(own->first) && !own->second.is_building()) {
      builders_.device.retire(std::make_shared<decltype(films_)::node_type>(films_.extract(own)));
    }
  }
  const PosedSkin rigid{nullptr, {PosedBone{}}, {{SkinningMethod::lbs, Vec3{0.0}}}};
  for (std::size_t i = 0; map != nullptr && i < state.objects.size(); ++i) {
    const FrameState::Object& object = state.objects[i];
    Film* film = is_mapped(object.id)
                     ? film_for(scene.objects[i], object, map->entries().at(object.id))
                     : nullptr;
    if (film == nullptr || !film->gpu) {
      continue;
    }
    const PosedSkin& posed = object.skin ? *object.skin : rigid;
    const auto& [method, offset] = posed.copies[posed.copies.size() / 2];
    pass_.record(frame, *film->gpu, prepare_skinning(method, posed.bones),
                 {film->lattice, posed.deformation.displacements}, film->marks.mesh);
    Draw& draw = list.figures.emplace_back(
        Draw{.mesh = &film->gpu->mesh(),
             .look = {.model = to_matrix(to_motor(object.pose * Pose{offset}))},
             .casts_shadow = false,
             .faces = film->gpu->ranges().front()});
    textures_.dress(draw, film->marks.finishes.front(), true);
  }
}

}  // namespace prehend
