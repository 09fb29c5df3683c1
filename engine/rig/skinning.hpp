#pragma once

#include "cga/versor.hpp"
#include "mesh/mesh.hpp"

// Skinning by motor logarithms (Chen, Hu and Yang 2018, eq. 31). The logarithms are taken relative
// to each vertex's heaviest bone, so that the result does not depend on where the whole model is:
//
//     M = M₀ · exp(Σ wᵢ · log(M₀⁻¹ Mᵢ))

namespace prehend {

inline constexpr std::size_t bones_per_vertex = 4;

/// Heaviest first. The weights sum to 1.
struct VertexWeights {
  std::array<std::uint16_t, bones_per_vertex> bones{};
  std::array<float, bones_per_vertex> weights{};
};

/// Keeps the four largest of one weight for each bone, and scales them to sum to 1. The fifth
/// largest is first taken off each, so that a bone fades out of a smooth field without a step.
VertexWeights strongest_weights(std::span<const double> bone_weights);

Motor blend_logarithms(std::span<const Motor> bones, const VertexWeights& vertex);

/// The reference that the GPU is held to. Each motor takes its bone from the bind pose to the pose.
Mesh skin(const Mesh& bind, std::span<const VertexWeights> weights, std::span<const Motor> bones);

}  // namespace prehend
