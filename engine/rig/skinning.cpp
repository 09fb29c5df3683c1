#include "rig/skinning.hpp"

#include <numeric>

namespace prehend {

VertexWeights strongest_weights(std::span<const double> bone_weights) {
  std::vector<std::uint16_t> order(bone_weights.size());
  std::iota(order.begin(), order.end(), std::uint16_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return bone_weights[a] > bone_weights[b]; });
  const std::size_t kept = std::min(bones_per_vertex, order.size());
  const double fifth = order.size() > kept ? bone_weights[order[kept]] : 0.0;
  const double floor = fifth < bone_weights[order[0]] ? fifth : 0.0;
  double total = 0.0;
  for (std::size_t i = 0; i < kept; ++i) {
    total += bone_weights[order[i]] - floor;
  }
  VertexWeights vertex;
  for (std::size_t i = 0; i < kept; ++i) {
    vertex.bones[i] = order[i];
    vertex.weights[i] = static_cast<float>((bone_weights[order[i]] - floor) / total);
  }
  return vertex;
}

Motor blend_logarithms(std::span<const Motor> bones, const VertexWeights& vertex) {
  const Motor& heaviest = bones[vertex.bones[0]];
  Screw sum;
  for (std::size_t i = 1; i < bones_per_vertex && vertex.weights[i] > 0.0F; ++i) {
    sum = sum + vertex.weights[i] * log(reverse(heaviest) * bones[vertex.bones[i]]);
  }
  return heaviest * exp(sum);
}

Mesh skin(const Mesh& bind, std::span<const VertexWeights> weights, std::span<const Motor> bones) {
  Mesh posed = bind;
  for (std::size_t vertex = 0; vertex < weights.size(); ++vertex) {
    const Motor motor = blend_logarithms(bones, weights[vertex]);
    posed.positions[vertex] = apply(motor, Point{bind.positions[vertex]}).position;
    posed.normals[vertex] = apply(rotor_of(motor), bind.normals[vertex]);
  }
  return posed;
}

}  // namespace prehend
