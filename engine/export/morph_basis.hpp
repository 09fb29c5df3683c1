#pragma once

#include "export/gltf_writer.hpp"

namespace prehend {

/// Finds a few morph targets whose sums give every shape that a mesh takes, as the shapes come.
/// What the targets so far cannot give becomes the next (Gram-Schmidt), so no shape need be kept.
class MorphBasis {
 public:
  /// Metres: the most that a vertex is out in any shape.
  static constexpr double tolerance = 0.7 * millimetre;

  /// The targets are from `first`, which has normals.
  MorphBasis(std::size_t step, const Mesh& first);

  /// It has had its last shape until the step before.
  void add(std::size_t step, const Mesh& shape);

  [[nodiscard]] const Mesh& first() const { return first_; }
  /// Some programs take only weights from 0 to 1. So each target spans the range of its direction,
  /// and a last one, at a weight of 1, goes to where those ranges begin.
  [[nodiscard]] std::vector<MorphTarget> targets() const;
  void write_weights(GltfWriter& writer, std::size_t node) const;

 private:
  struct Key {
    std::size_t step;
    /// Of the directions that there then were.
    std::vector<float> weights;
  };

  Mesh first_;
  /// Orthonormal. Each has a vertex's position and then its scaled normal, for each vertex.
  std::vector<std::vector<float>> directions_;
  /// The least and the greatest weight of each.
  std::vector<std::pair<float, float>> ranges_;
  std::vector<Key> keys_;
};

}  // namespace prehend
