#include "render/skinning_pass.hpp"

#include <map>

#include "embedded/skin_comp.hpp"
#include "prehend/error.hpp"
#include "render/pipeline.hpp"

namespace prehend {
namespace {

// These match shaders/skin.comp.
constexpr std::array skin_bindings{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                   VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                   VK_DESCRIPTOR_TYPE_STORAGE_BUFFER};
constexpr std::uint32_t group_size = 64;
constexpr unsigned palette_bits = 10;

struct BindVertex {
  glm::vec3 position;
  std::uint32_t bone;
  glm::vec3 normal;
  std::uint32_t logarithms;
  glm::vec4 weights;
};

struct PaletteEntry {
  glm::vec4 first;
  glm::vec4 second;
};

glm::vec4 components(const Quat& q) {
  return {q.x, q.y, q.z, q.w};
}

}  // namespace

GpuSkin::GpuSkin(const Device& device, const Mesh& bind, std::span<const VertexWeights> weights,
                 std::size_t bones)
    : mesh_{device, bind}, bind_vertices_{upload_bind_vertices(device, bind, weights, bones)} {
  for (std::size_t slot = 0; slot < frames_in_flight; ++slot) {
    const Buffer& palette =
        palettes_.emplace_back(device, (bones + pairs_.size()) * sizeof(PaletteEntry),
                               VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, Buffer::Home::host);
    sets_.push_back({device,
                     skin_bindings,
                     {{bind_vertices_.get()}, {palette.get()}, {mesh_.vertices().get()}}});
  }
}

Buffer GpuSkin::upload_bind_vertices(const Device& device, const Mesh& bind,
                                     std::span<const VertexWeights> weights, std::size_t bones) {
  std::map<std::pair<std::uint16_t, std::uint16_t>, std::uint32_t> places;
  std::vector<BindVertex> vertices;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const VertexWeights& given = weights[i];
    BindVertex vertex{bind.positions[i], given.bones[0], bind.normals[i], 0, glm::vec4{0.0F}};
    for (unsigned other = 1; other < bones_per_vertex && given.weights[other] > 0.0F; ++other) {
      const auto [entry, is_new] =
          places.try_emplace({given.bones[0], given.bones[other]}, bones + pairs_.size());
      if (is_new) {
        pairs_.push_back(entry->first);
      }
      vertex.logarithms |= entry->second << (palette_bits * (other - 1));
      vertex.weights[static_cast<int>(other - 1)] = given.weights[other];
    }
    vertices.push_back(vertex);
  }
  if (bones + pairs_.size() > 1U << palette_bits) {
    throw InputError{"the skin has over 1024 bones and pairs of bones that share a vertex"};
  }
  return Buffer::upload(device, std::as_bytes(std::span{vertices}),
                        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
}

SkinningPass::SkinningPass(const Device& device)
    : layout_{device, {skin_bindings}, 0},
      pipeline_{make_compute_pipeline(device, layout_, embedded::skin_comp)} {}

void SkinningPass::record(const GpuFrame& frame, GpuSkin& skin,
                          std::span<const Motor> bones) const {
  std::vector<PaletteEntry> palette;
  palette.reserve(bones.size() + skin.pairs_.size());
  for (const Motor& bone : bones) {
    palette.push_back({components(bone.real), components(bone.ideal)});
  }
  for (const auto& [heaviest, other] : skin.pairs_) {
    const Screw screw = log(reverse(bones[heaviest]) * bones[other]);
    palette.push_back({{screw.turn, 0.0F}, {screw.slide, 0.0F}});
  }
  skin.palettes_[frame.slot].write(std::as_bytes(std::span{palette}));

  constexpr Use skinning{VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_ACCESS_SHADER_WRITE_BIT};
  constexpr Use drawing{VK_PIPELINE_STAGE_VERTEX_INPUT_BIT, VK_ACCESS_VERTEX_ATTRIBUTE_READ_BIT};
  memory_barrier(frame.commands, {drawing.stages | skinning.stages, skinning.access}, skinning);
  vkCmdBindPipeline(frame.commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_.get());
  skin.sets_[frame.slot].bind(frame.commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout_, 0);
  const auto vertices = static_cast<std::uint32_t>(skin.bind_vertices_.size() / sizeof(BindVertex));
  vkCmdDispatch(frame.commands, (vertices + group_size - 1) / group_size, 1, 1);
  memory_barrier(frame.commands, skinning, drawing);
}

}  // namespace prehend
