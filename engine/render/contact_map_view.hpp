#pragma once

#include "analysis/contact_map.hpp"
#include "render/frame_state.hpp"
#include "render/skinning_pass.hpp"
#include "render/texture_store.hpp"

namespace prehend {

/// Draws a contact map as a coloured film, just off each object, that bends as the object does.
class ContactMapView {
 public:
  ContactMapView(Builders& builders, TextureStore& textures)
      : builders_{builders}, textures_{textures}, pass_{builders.device} {}

  /// Call it for every frame, with null if no map is shown.
  void add(DrawList& list, const GpuFrame& frame, const Scene& scene, const FrameState& state,
           const ContactMap* map);

 private:
  struct Film {
    std::size_t revision = 0;
    /// What it was made for. The skin is null for a rigid shape.
    std::shared_ptr<const LiveSkin> skin;
    std::size_t changed_faces = 0;
    std::shared_ptr<const Lattice> source_lattice;

    SkinnedMesh marks{};
    /// The same lattice, carrying these vertices.
    std::shared_ptr<const Lattice> lattice;
    /// None if nothing is marked.
    std::optional<GpuSkin> gpu;

    void make(const Device& device, SkinnedMesh whole, std::vector<Touch> touches);
  };

  /// Null until it has one that fits the object as it now is.
  Film* film_for(const SceneObject& object, const FrameState::Object& state,
                 const ContactMap::Entry& entry);

  Builders& builders_;
  TextureStore& textures_;
  SkinningPass pass_;
  std::map<ObjectId, Built<Film>> films_;
};

}  // namespace prehend
