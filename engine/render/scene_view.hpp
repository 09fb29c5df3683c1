#pragma once

#include <map>

#include "render/contact_map_view.hpp"
#include "render/skin_view.hpp"

namespace prehend {

/// A rod with round ends, drawn over the scene to point something out.
struct Marker {
  Segment axis;
  double radius;
  /// Linear light.
  glm::vec3 color;
};

/// What the panels point out.
struct Marks {
  std::vector<Marker> markers;
  /// These are seen through, and drawn over everything.
  std::vector<std::pair<std::shared_ptr<const PaintedMesh>, Pose>> translucents;
};

struct ViewOptions {
  /// Draws the collision shapes in place of the models and the skin.
  bool show_pieces = false;
  std::optional<ObjectId> highlighted_object;
  Marks marks;
  /// The eyes are the avatar's own.
  bool is_first_person = false;
  /// Otherwise what is still being built is left out, or drawn as it last was.
  bool waits = true;
  /// Otherwise the real room shows in place of the background and of the built-in room.
  bool has_background = true;
  HandLook hand_look = HandLook::medium;
  /// Null for none.
  const ContactMap* contact_map = nullptr;
};

/// Turns a scene's state into draws, and keeps on the GPU what they need.
class SceneView {
 public:
  explicit SceneView(const Device& device);

  /// Records the skinning, and fills in all of the list but its eyes and its shadowed ball.
  DrawList prepare(const GpuFrame& frame, const Scene& scene, const FrameState& state,
                   const ViewOptions& options);
  /// Builds all that the scene and both hands need now, so that the first frames lack nothing.
  void preload(const Simulation& simulation, HandLook look = HandLook::medium);

 private:
  /// With how many bones each has.
  using DrawnSkins = std::map<ObjectId, std::pair<std::shared_ptr<const LiveSkin>, std::size_t>>;
  using Meshes = std::vector<GpuMesh>;
  struct GpuModel {
    Built<Meshes> parts;
    /// Made when they are first shown.
    Built<Meshes> pieces;
  };

  void add_objects(DrawList& list, const GpuFrame& frame, const Scene& scene,
                   const FrameState& state, const ViewOptions& options);
  /// What is carved from simple shapes shows the grain of its wood.
  void dress(Draw& draw, const Finish& finish, const SceneObject& object, bool is_carved,
             bool has_vertex_colors);
  void add_object(DrawList& list, const SceneObject& object, Draw draw, bool show_pieces);
  void add_model(DrawList& list, const SceneObject& object, Draw draw, bool show_pieces);
  /// False if neither its skin nor the one that it last had can be drawn.
  bool add_skin(DrawList& list, const GpuFrame& frame, const FrameState::Object& object,
                const Draw::Look& look, Material material);
  void add_avatar(DrawList& list, const GpuFrame& frame, const PosedAvatar& avatar,
                  bool is_first_person);
  void add_colliders(DrawList& list, const FrameState::Hand& hand);
  void add_rod(std::vector<Draw>& draws, const Sphere& start, const Sphere& end, Draw::Look look);

  Builders builders_;
  TextureStore textures_;
  SkinView skins_;
  ContactMapView contact_map_;
  GpuMesh unit_box_;
  GpuMesh unit_ball_;
  GpuMesh unit_cylinder_;
  std::map<std::shared_ptr<const Model>, GpuModel> models_;
  /// Those drawn in this frame and in the last. An object's first edit gives it a new one.
  DrawnSkins drawn_skins_;
  DrawnSkins last_skins_;
};

}  // namespace prehend
