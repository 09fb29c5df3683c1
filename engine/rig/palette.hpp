#pragma once

#include <glm/ext/vector_float4.hpp>
#include <unordered_map>

#include "rig/skinning.hpp"

// The data of shaders/skin_kernels.glsl, which the GPU and the vectorised path both run.

namespace prehend {

struct PackedVertex {
  glm::vec3 position;
  std::array<std::uint16_t, 2> first_bones;
  glm::vec3 normal;
  std::array<std::uint16_t, 2> last_bones;
  /// In 65,535ths.
  std::array<std::uint16_t, bones_per_vertex> weights;
  /// The numbers of the pairs that the heaviest bone makes with each bone.
  std::array<std::uint16_t, bones_per_vertex> pairs;
};

using PaletteEntry = std::array<glm::vec4, 3>;

/// The second phase. The numbers are the kernels'.
enum class Kernel : std::uint32_t { cga, cga_sum, dqb, qb, none, cga_dilating };

struct Palette {
  Kernel kernel = Kernel::none;
  bool stretches = false;
  /// One for each bone, for the first phase; then one for each pair, from this place on.
  std::uint32_t first_pair = 0;
  std::vector<PaletteEntry> entries;
};

/// A relative logarithm belongs to a pair of bones and not to a vertex, so it is taken once a
/// frame. This numbers the pairs that share a vertex.
class BonePairs {
 public:
  /// Throws `InputError` past 65,536 pairs.
  PackedVertex pack(const Vec3& position, const Vec3& normal, const VertexWeights& weights);

  [[nodiscard]] Palette palette(const SkinningJob& job) const;
  [[nodiscard]] std::size_t count() const { return pairs_.size(); }

 private:
  std::vector<std::pair<std::uint16_t, std::uint16_t>> pairs_;
  std::unordered_map<std::uint32_t, std::uint16_t> numbers_;
};

}  // namespace prehend
