#pragma once

#include "analysis/contact_map.hpp"
#include "export/morph_basis.hpp"
#include "export/node_keys.hpp"
#include "rig/posed_skin.hpp"

namespace prehend {

/// Lets objects that look alike share a mesh, and those of one pattern and colour a picture.
class SharedLooks {
 public:
  /// As it was added.
  SkinnedMesh skin_of(const SceneObject& object);
  std::size_t mesh_of(GltfWriter& writer, const SceneObject& object);

 private:
  using Numbers = std::array<double, 3>;
  using Paint = std::tuple<Pattern, Material, std::optional<Numbers>>;

  static Paint paint_of(const SceneObject& object);

  std::map<Paint, Finish> patterns_;
  /// By the paint, the kind of shape, and its size or its model.
  std::map<std::tuple<Paint, std::size_t, Numbers, const Model*>, std::size_t> meshes_;
};

/// One object through a replay: its pose, its shapes and where it was touched.
class ObjectTrack {
 public:
  explicit ObjectTrack(SceneObject object) : object_{std::move(object)} {}

  /// For each step that has the object, in order.
  void add(std::size_t step, const Simulation& simulation, ObjectId id);
  void write(GltfWriter& writer, SharedLooks& looks, std::size_t steps,
             bool with_contact_map) const;

 private:
  /// The object while it has one set of triangles. A cut begins another.
  struct Form {
    std::size_t first_step = 0;
    NodeKeys shown{};
    /// The last pose of its skin; null for the object's own rigid shape, which needs no more.
    std::shared_ptr<const PosedSkin> posed;
    /// The skin is edited in place, so these are as it was in the first step.
    std::size_t changed_faces = 0;
    SkinnedMesh bind{};
    std::optional<MorphBasis> shapes;
  };

  [[nodiscard]] bool needs_new_form(std::size_t step, const PosedSkin* posed,
                                    bool is_severed) const;
  void write_form(GltfWriter& writer, SharedLooks& looks, const Form& form, std::size_t node,
                  const std::vector<Touch>& touches) const;

  SceneObject object_;
  NodeKeys keys_;
  std::vector<Form> forms_;
  TouchedSurface touched_;
};

}  // namespace prehend
