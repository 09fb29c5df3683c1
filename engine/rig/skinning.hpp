#pragma once

#include <string_view>

#include "rig/rig.hpp"

namespace prehend {

enum class SkinningMethod {
  /// V₀ exp(Σ wᵢ log(V₀⁻¹ Vᵢ)) (Chen, Hu and Yang 2018, eq. 31), with dilation. The logarithms are
  /// taken from the heaviest bone, so that the result does not depend on where the model is.
  cga,
  /// Σ wᵢ Vᵢ x Vᵢ⁻¹, down-projected term by term (Kamarianakis and Papagiannakis, eq. 17).
  cga_sum,
  /// The normalised sum of dual quaternions (Chen, Zhu, Wan and Feng 2013, eq. 3).
  dqb,
  /// The normalised sum of quaternions, turning about the joint between the two heaviest bones.
  qb,
  /// Σ wᵢ Mᵢ x.
  lbs
};
inline constexpr std::array all_skinning_methods{SkinningMethod::cga, SkinningMethod::cga_sum,
                                                 SkinningMethod::dqb, SkinningMethod::qb,
                                                 SkinningMethod::lbs};
inline constexpr std::array<std::string_view, 5> skinning_method_names{"cga", "cga-sum", "dqb",
                                                                       "qb", "lbs"};

/// A pose, as a method sees it. What the method cannot express is first blended linearly, about
/// each bone's joint, and the method then does the rest (after Kavan and others 2008, section 4.2).
struct SkinningJob {
  /// `lbs` has no second phase.
  SkinningMethod method = SkinningMethod::cga;
  /// Empty if there is no first phase.
  std::vector<glm::dmat4> stretches;
  std::vector<Similarity> versors;
  /// After the first phase.
  std::vector<Vec3> pivots;
};

SkinningJob prepare_skinning(SkinningMethod method, std::span<const PosedBone> bones);

/// What the job does to a vertex with those weights. It is the reference, in double precision, that
/// the GPU and the vectorised path are held to.
Transform vertex_transform(const SkinningJob& job, const VertexWeights& vertex);

Mesh skin(const Mesh& bind, std::span<const VertexWeights> weights, const SkinningJob& job);

}  // namespace prehend
