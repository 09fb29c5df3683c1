#pragma once

#include <map>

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
  std::vector<std::pair<std::shared_ptr<const PaintedMesh>, Pose>> veils;
};

struct ViewOptions {
  bool show_contacts = false;
  /// Draws the collision shapes in place of the models and the skin.
  bool show_pieces = false;
  std::optional<std::size_t> highlighted_object;
  Marks marks;
  /// The eyes are the avatar's own.
  bool is_first_person = false;
};

/// Turns a scene's state into draws, and keeps on the GPU what they need.
class SceneView {
 public:
  explicit SceneView(const Device& device);

  /// Records the skinning, and fills in all of the list but its eyes and its shadowed ball.
  DrawList prepare(const GpuFrame& frame, const Scene& scene, const FrameState& state,
                   const ViewOptions& options);

 private:
  struct GpuModel {
    std::vector<GpuMesh> parts;
    /// Made when they are first shown.
    std::vector<GpuMesh> pieces;
  };
  const GpuTexture& texture_of(Pattern pattern);
  GpuModel& gpu_model(const std::shared_ptr<const Model>& model);
  void add_object(DrawList& list, const SceneObject& object, Draw draw, bool show_pieces);
  void add_model(DrawList& list, const SceneObject& object, Draw draw, bool show_pieces);
  void add_avatar(DrawList& list, const GpuFrame& frame, const FrameState::Body& avatar,
                  bool is_first_person);
  void add_flesh(DrawList& list, const FrameState::Hand& hand);
  void add_rod(std::vector<Draw>& draws, const Sphere& start, const Sphere& end, Draw::Look look);

  const Device& device_;
  TextureStore textures_;
  SkinView skins_;
  GpuMesh unit_box_;
  GpuMesh unit_ball_;
  GpuMesh unit_cylinder_;
  std::map<Pattern, GpuTexture> patterns_;
  std::map<std::shared_ptr<const Model>, GpuModel> models_;
};

}  // namespace prehend
