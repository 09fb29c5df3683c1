#pragma once

#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <map>

#include "io/model_file.hpp"

namespace prehend {

inline Vec3 to_vector(const aiVector3D& vector) {
  return {vector.x, vector.y, vector.z};
}

inline glm::dmat4 to_matrix(const aiMatrix4x4& m) {
  return {m.a1, m.b1, m.c1, m.d1, m.a2, m.b2, m.c2, m.d2,
          m.a3, m.b3, m.c3, m.d3, m.a4, m.b4, m.c4, m.d4};
}

/// A model as Assimp reads it.
class AssimpFile {
 public:
  /// Throws `InputError`.
  AssimpFile(std::filesystem::path file, const ImportOptions& options, const LoadListener& listener,
             bool is_for_rig);

  [[nodiscard]] const aiScene& scene() const { return *importer_.GetScene(); }
  /// In the mesh's own frame, with its triangles alone, and with normals only if it has them.
  ModelPart part_of(const aiMesh& source);
  /// Assimp applies what most formats say of axes and units, but only reports FBX's.
  [[nodiscard]] std::pair<UpAxis, double> stated_up_and_unit() const;

 private:
  void read_material(const aiMaterial& material, ModelPart& part);
  [[nodiscard]] std::shared_ptr<const Image> read_texture(std::string name) const;

  std::filesystem::path file_;
  const LoadListener& listener_;
  Assimp::Importer importer_;
  std::map<std::string, std::shared_ptr<const Image>> textures_;
};

}  // namespace prehend
