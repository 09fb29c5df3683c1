#pragma once

#include <map>

#include "io/model_file.hpp"
#include "rig/rig.hpp"

namespace prehend {

/// Gathers what a file holds into a `RiggedModel`. Faults throw `InputError` without its name.
class RigBuilder {
 public:
  struct Joint {
    std::size_t node;
    glm::dmat4 inverse_bind;
  };

  /// Parents must come first. Returns the node's number.
  std::size_t add_node(RigNode node);
  /// `influences` has a list for each vertex, whose bones are places in `joints`. A vertex without
  /// any moves with the first joint, or with `node` if there are no joints. Add every node first.
  void add_part(ModelPart part, std::size_t node, std::span<const Joint> joints,
                std::vector<std::vector<Influence>> influences);
  /// Leaves out an animation that has no keys.
  void add_animation(Animation animation);

  [[nodiscard]] RiggedModel finish() &&;

 private:
  std::uint16_t bone_for(std::size_t node, const glm::dmat4& inverse_bind, double size);

  RiggedModel model_;
  std::vector<Transform> at_rest_;
  std::multimap<std::size_t, std::uint16_t> bones_of_node_;
};

/// In the order of `Channel`'s properties and curves.
inline constexpr std::array<std::string_view, 3> gltf_paths{"translation", "rotation", "scale"};
inline constexpr std::array<std::string_view, 3> gltf_curves{"LINEAR", "STEP", "CUBICSPLINE"};

/// None if the file needs what only Assimp reads, such as Draco or glTF 1.
std::optional<RiggedModel> read_gltf(const std::filesystem::path& file,
                                     const LoadListener& listener);

}  // namespace prehend
