#pragma once

#include "mesh/face_links.hpp"
#include "mesh/surface_index.hpp"

namespace prehend {

/// With a fan of faces over each small hole, so that no one takes it for the mouth of a hollow.
Mesh with_flaws_capped(const Mesh& mesh);

/// What a welded mesh encloses. Its shells may overlap, and may have small holes. One with a wide
/// opening, or with no volume, is a sheet: it has free space on both sides.
class Solid {
 public:
  /// The mesh must outlive it.
  Solid(const Mesh& mesh, const FaceLinks& links);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] const SurfaceIndex& surface() const { return surface_; }
  [[nodiscard]] bool is_sheet(Index face) const { return is_sheet_[face]; }
  [[nodiscard]] bool has_sheets() const {
    return std::ranges::find(is_sheet_, true) != is_sheet_.end();
  }
  [[nodiscard]] bool contains(const Vec3& point) const;

 private:
  const Mesh& mesh_;
  SurfaceIndex surface_;
  std::vector<bool> is_sheet_;
  bool has_holes_;
};

}  // namespace prehend
