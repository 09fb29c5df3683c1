#pragma once

#include "mesh/mesh.hpp"

namespace prehend {

/// Two faces that share an edge, which runs from `from` to `to` in the first and back in the
/// second.
struct FaceLink {
  Index from;
  Index to;
  std::array<Index, 2> faces;
};

/// How the faces of a welded mesh meet.
struct FaceLinks {
  std::vector<FaceLink> shared;
  /// The edges along which no face runs back. Both of `faces` are the one that has it.
  std::vector<FaceLink> open;
};

FaceLinks link_faces(const Mesh& mesh);

/// For each of `count` things, the lowest of those to which the pairs connect it.
std::vector<Index> connected_groups(std::size_t count, std::span<const std::array<Index, 2>> pairs);

}  // namespace prehend
