#pragma once

#include <array>
#include <cstdint>
#include <glm/ext/vector_float2.hpp>
#include <vector>

#include "prehend/pose.hpp"

// NOLINTBEGIN(readability-redundant-member-init): callers may omit those members under -Wextra.
namespace prehend {

struct TriangleMesh {
  std::vector<Vec3> positions;
  /// Corners run anticlockwise, seen from outside.
  std::vector<std::array<std::uint32_t, 3>> triangles;
  /// Each has one for each position, or none. (0, 0) is an image's top left corner.
  std::vector<Vec3> normals{};
  std::vector<glm::vec2> uvs{};
};

/// A skin with the pose of its bones, which `Simulation::skin` gives.
struct PosedSkin;

[[nodiscard]] TriangleMesh triangles_of(const PosedSkin& skin);

}  // namespace prehend
// NOLINTEND(readability-redundant-member-init)
