#include "rig/subdivide.hpp"

#include <unordered_map>
#include <utility>

namespace prehend {

Index add_vertex(SkinnedMesh& skin, const EdgePoint& point, std::size_t width) {
  const auto [a, b, share] = point;
  const auto add_mix = [&point](auto& values) {
    if (!values.empty()) {
      values.push_back(glm::mix(values[point.from], values[point.to], point.share));
    }
  };
  Mesh& mesh = skin.mesh;
  add_mix(mesh.positions);
  add_mix(mesh.uvs);
  add_mix(mesh.colors);
  if (!mesh.normals.empty()) {
    mesh.normals.push_back(
        direction_or(glm::mix(mesh.normals[a], mesh.normals[b], share), mesh.normals[a]));
  }
  std::array<Influence, 2 * bones_per_vertex> influences{};
  for (std::size_t i = 0; i < influences.size(); ++i) {
    const VertexWeights& end = skin.weights[i % 2 == 0 ? a : b];
    influences[i] = {end.bones[i / 2], end.weights[i / 2] * (i % 2 == 0 ? 1.0 - share : share)};
  }
  skin.weights.push_back(skin.weights[a] == skin.weights[b] ? VertexWeights{skin.weights[a]}
                                                            : heaviest_weights(influences, width));
  return static_cast<Index>(skin.weights.size() - 1);
}

std::vector<EdgePoint> subdivide(SkinnedMesh& skin,
                                 const std::function<bool(const Vec3&, const Vec3&)>& is_too_long) {
  const std::size_t width = width_of(skin.weights);
  const auto excess = [&](const Vec3& from, const Vec3& to) {
    return is_too_long(from, to) ? glm::distance(from, to) : 0.0;
  };
  std::unordered_map<std::uint64_t, Index> midpoints;
  std::vector<EdgePoint> added;
  std::vector<Face>& faces = skin.mesh.faces;
  for (std::size_t face = 0; face < faces.size();) {
    const auto [a, b, c] = skin.mesh.triangle(faces[face]);
    const Vec3 lengths{excess(a, b), excess(b, c), excess(c, a)};
    if (largest(lengths) == 0.0) {
      ++face;
      continue;
    }
    const auto side = static_cast<std::size_t>(longest_axis(lengths));
    Face other = faces[face];
    const Index low = std::min(other[side], other[(side + 1) % 3]);
    const Index high = std::max(other[side], other[(side + 1) % 3]);
    const auto [middle, is_new] =
        midpoints.try_emplace(std::uint64_t{low} << 32U | high, skin.weights.size());
    if (is_new) {
      add_vertex(skin, added.emplace_back(EdgePoint{low, high}), width);
    }
    other[side] = faces[face][(side + 1) % 3] = middle->second;
    faces.push_back(other);
    skin.face_finishes.push_back(std::uint16_t{skin.face_finishes[face]});
  }
  return added;
}

SkinnedMesh subdivided(SkinnedMesh skin, double longest) {
  subdivide(skin, [&](const Vec3& a, const Vec3& b) { return glm::distance(a, b) > longest; });
  return skin;
}

}  // namespace prehend
