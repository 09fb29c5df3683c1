#pragma once

#include <glm/ext/vector_float3.hpp>
#include <memory>

#include "mesh/convex_hull.hpp"
#include "mesh/mass.hpp"

namespace prehend {

/// Rows from the top, four bytes a pixel: sRGB red, green and blue, and alpha.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> pixels;
};

/// Its colour is linear light, and multiplies the texture.
struct Finish {
  glm::vec3 color{1.0F};
  std::shared_ptr<const Image> texture{};
};

/// How a model looks in one material.
struct ModelPart {
  /// With normals.
  Mesh mesh;
  Finish finish;
};

struct CharacterDefinition;

/// The working part of a thing that cuts.
struct Tool {
  enum class Kind { scalpel, blade, drill };

  Kind kind = Kind::scalpel;
  /// From the handle to the tip.
  Segment edge;
  /// Of a hole, or half the width of a tear.
  double radius = 0.0;
};

/// A thing, ready to draw and to simulate.
struct Model {
  std::vector<ModelPart> parts;
  /// None for a mesh that was loaded to be fixed.
  std::vector<ConvexHull> pieces;
  MassProperties mass;
  /// For one that is rigged. The rest then describes it in its rest pose.
  std::shared_ptr<const CharacterDefinition> character;
  std::optional<Tool> tool;
  /// The pieces are then its very shape, so it collides by them even when it is fixed.
  bool is_made_of_pieces = false;
};

Bounds bounds_of(const Model& model);

/// The parts as one welded mesh.
Mesh surface_of(std::span<const ModelPart> parts);

/// Without pieces, and with the mass of the box around it, for a thing that will not move.
std::shared_ptr<const Model> fixed_model(std::vector<ModelPart> parts);

/// Of the surface if it encloses a solid, and otherwise of the pieces.
MassProperties mass_properties(const Mesh& surface, std::span<const ConvexHull> pieces);

}  // namespace prehend
