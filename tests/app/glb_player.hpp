#pragma once

#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <filesystem>
#include <glm/ext/matrix_double4x4.hpp>

#include "mesh/mesh.hpp"

namespace prehend {

/// Khronos's validator finds no error in it, and warns of nothing.
void expect_valid(const std::filesystem::path& glb);

/// Plays a .glb as Assimp reads it, with none of Prehend's code.
class GlbPlayer {
 public:
  explicit GlbPlayer(const std::filesystem::path& file);

  void seek(double seconds) { ticks_ = seconds * clip().mTicksPerSecond; }
  [[nodiscard]] double duration() const { return clip().mDuration / clip().mTicksPerSecond; }

  /// Those of that name that are not scaled to nothing.
  [[nodiscard]] std::vector<const aiNode*> shown(const std::string& name) const;
  [[nodiscard]] glm::dmat4 world_of(const aiNode& node) const;
  /// What is shown at and under that node, morphed, skinned and placed. It has UVs and colours.
  [[nodiscard]] Mesh surface_of(const aiNode& node) const;

 private:
  [[nodiscard]] const aiAnimation& clip() const { return *scene_->mAnimations[0]; }
  [[nodiscard]] Mesh posed(const aiNode& node, const aiMesh& mesh) const;
  void morph(const aiNode& node, const aiMesh& source, std::vector<Vec3>& positions) const;

  Assimp::Importer importer_;
  const aiScene* scene_;
  double ticks_ = 0.0;
};

}  // namespace prehend
