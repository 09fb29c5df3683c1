#pragma once

#include "mesh/model.hpp"

namespace prehend {

inline constexpr std::size_t bones_per_vertex = 8;
/// Most skins have no more, and take a faster path.
inline constexpr std::size_t usual_bones_per_vertex = 4;
inline constexpr std::size_t most_bones = 4096;

/// Heaviest first. The weights sum to 1.
struct VertexWeights {
  std::array<std::uint16_t, bones_per_vertex> bones{};
  std::array<float, bones_per_vertex> weights{1.0F};

  bool operator==(const VertexWeights&) const = default;
};

struct Influence {
  std::uint16_t bone;
  double weight;
};

/// Sums those of each bone, keeps the `most` largest, and scales them to sum to 1. With no weight
/// at all the vertex goes with bone 0. The list is reordered.
VertexWeights heaviest_weights(std::span<Influence> influences,
                               std::size_t most = bones_per_vertex);

/// The usual number from one weight for each bone. The next largest is first taken off each, so
/// that a bone fades out of a smooth field without a step.
VertexWeights strongest_weights(std::span<const double> bone_weights);

/// The usual number of bones a vertex, or the greatest if any needs more.
std::size_t width_of(std::span<const VertexWeights> weights);

/// A surface in its bind pose.
struct SkinnedMesh {
  /// With normals.
  Mesh mesh;
  std::vector<VertexWeights> weights;
  std::vector<Finish> finishes;
  /// For each face, its place in `finishes`.
  std::vector<std::uint16_t> face_finishes;
};

/// A skin that edits change in place. Vertices and faces are only ever added, and a face that is
/// removed has all its corners at 0, so that a copy on the GPU can follow at the cost of the edit.
struct LiveSkin : SkinnedMesh {
  /// Each face that was added, removed or restored, in turn.
  std::vector<Index> changed_faces;
};

inline bool is_removed(const Face& face) {
  return (face[0] | face[1] | face[2]) == 0;
}

SkinnedMesh without_removed_faces(const SkinnedMesh& whole);

/// Adds a part, with one set of weights for each of its vertices or else all on bone 0.
void append(SkinnedMesh& whole, const ModelPart& part, std::span<const VertexWeights> weights = {});

/// The faces that `keeps` is true of, and only the vertices that they use.
SkinnedMesh select_faces(const SkinnedMesh& whole, const std::vector<bool>& keeps);

SkinnedMesh faces_with_finish(const SkinnedMesh& whole, std::size_t finish);

/// Merges those that are the same in every way. The rest keep their order.
void join_equal_vertices(SkinnedMesh& skin);

/// One part for each finish that is used.
std::vector<ModelPart> parts_of(const SkinnedMesh& whole);

}  // namespace prehend
