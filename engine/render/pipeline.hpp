#pragma once

#include "render/descriptors.hpp"
#include "render/render_pass.hpp"

namespace prehend {

using ShaderCode = std::span<const std::uint32_t>;

struct PipelineDescription {
  ShaderCode vertex_shader;
  /// None for a pass that draws depth alone.
  ShaderCode fragment_shader;
  /// Whether a second vertex buffer holds `SkinPaint`, and the colour's alpha blends.
  bool is_hand = false;
  /// False to draw over everything.
  bool tests_depth = true;
  bool is_two_sided = false;
};

Owned<VkPipeline> make_pipeline(const Device& device, const RenderPass& pass,
                                const PipelineLayout& layout,
                                const PipelineDescription& description);

/// The specialisation constants are numbered from 0.
Owned<VkPipeline> make_compute_pipeline(const Device& device, const PipelineLayout& layout,
                                        ShaderCode code, std::span<const std::uint32_t> constants);

}  // namespace prehend
