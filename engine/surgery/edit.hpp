#pragma once

#include <deque>
#include <memory_resource>
#include <unordered_map>

#include "mesh/polygons.hpp"
#include "surgery/editable_mesh.hpp"

namespace prehend {

/// One edit, worked out on the posed surface. The mesh is untouched until `commit`.
///
/// It deals in spots: numbered places on the surface, each an old site or a new one. A new one is
/// put in the bind pose where its own weights take it back to where it was made, so the posed
/// surface does not stir.
class Edit {
 public:
  /// A spot on a face, with the shares of the face's corners in it.
  struct OnFace {
    Index spot;
    Vec3 shares;
  };

  Edit(EditableMesh& editable, const SkinningJob& pose) : editable_{editable}, pose_{pose} {}

  [[nodiscard]] const EditableMesh& editable() const { return editable_; }
  [[nodiscard]] const Vec3& at(Index spot) const { return spots_[spot].at; }
  [[nodiscard]] bool is_new(Index spot) const { return !spots_[spot].site; }
  [[nodiscard]] Index shell_of(Index spot) const { return editable_.shell_of(spots_[spot].kin); }
  [[nodiscard]] std::size_t spot_count() const { return spots_.size(); }

  std::array<OnFace, 3> corners_of(Index face);
  Index spot_of(Index site);
  /// With barycentric weights.
  Index add_spot(const Vec3& at, const Face& corners, const Vec3& shares);
  Index add_spot(const Vec3& at, Index face, const Vec3& shares) {
    return add_spot(at, editable_.skin().mesh.faces[face], shares);
  }
  /// Within the solid, with weights like those of the nearest of `around`.
  Index add_inner_spot(const Vec3& at, std::span<const Index> around);
  /// At the same place, but not joined to it.
  Index add_twin(Index spot);

  void remove(Index face) { removed_.push_back(face); }
  /// Part of a face that is removed.
  void add_face(Index parent, const std::array<OnFace, 3>& corners) {
    add_face(editable_.skin().mesh.faces[parent], editable_.skin().face_finishes[parent], corners);
  }
  /// The same, of a face that an earlier edit may have removed.
  void add_face(const Face& parent, std::uint16_t finish, const std::array<OnFace, 3>& corners) {
    remnants_.push_back({parent, finish, corners});
  }
  void add_inner_face(const Face& spots, const Triangle& normals) {
    inner_.emplace_back(spots, normals);
  }
  /// A cap's or a wall's. `normal_at` takes a posed place.
  void add_inner_faces(std::span<const Face> spots,
                       const std::function<Vec3(const Vec3&)>& normal_at);

  /// Returns a vertex of each spot that is used. Faces are numbered as they came, the inner last.
  std::vector<std::optional<Index>> commit();

 private:
  struct Spot {
    Vec3 at;
    VertexWeights weights;
    /// An old vertex of the same shell.
    Index kin;
    std::optional<Index> site;
    std::optional<Vec3> bind;
    std::optional<Mat3> to_bind;
    /// The last vertex that was made for it.
    std::optional<Index> newest;
  };

  struct Remnant {
    Face parent;
    std::uint16_t finish;
    std::array<OnFace, 3> corners;
  };

  void unpose(Spot& spot) const;
  Index vertex_for(Index spot, const Vec3& normal, const glm::vec2& uv, const glm::vec4& color);
  Index vertex_for(const Face& parent, const OnFace& corner);

  EditableMesh& editable_;
  const SkinningJob& pose_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::deque<Spot> spots_{&memory_};
  std::pmr::unordered_map<Index, Index> spots_of_sites_{2048, &memory_};
  /// For each vertex that is made, the one that was made before it for the same spot.
  std::vector<std::optional<Index>> elders_;
  std::vector<Index> removed_;
  std::vector<Remnant> remnants_;
  std::vector<std::pair<Face, Triangle>> inner_;
};

}  // namespace prehend
