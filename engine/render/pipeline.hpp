#pragma once

#include "render/descriptors.hpp"
#include "render/render_pass.hpp"

namespace prehend {

using ShaderCode = std::span<const std::uint32_t>;

struct PipelineDescription {
  /// Each has all that the one before has.
  enum class Vertices { positions, colored, painted };
  /// `over` draws over everything.
  enum class Depth { written, tested, over };

  ShaderCode vertex_shader;
  /// None for a pass that draws depth alone.
  ShaderCode fragment_shader;
  Vertices vertices = Vertices::positions;
  /// With premultiplied alpha.
  bool blends = false;
  Depth depth = Depth::written;
  bool is_two_sided = false;
  /// For specialisation, numbered from 0.
  std::vector<std::uint32_t> constants;
};

Owned<VkPipeline> make_pipeline(const Device& device, const RenderPass& pass,
                                const PipelineLayout& layout,
                                const PipelineDescription& description);

/// The specialisation constants are numbered from 0.
Owned<VkPipeline> make_compute_pipeline(const Device& device, const PipelineLayout& layout,
                                        ShaderCode code, std::span<const std::uint32_t> constants);

}  // namespace prehend
