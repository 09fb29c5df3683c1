#include "render/gpu_mesh.hpp"

namespace prehend {
namespace {

Buffer upload_vertices(const Device& device, const Mesh& mesh) {
  std::vector<GpuVertex> vertices;
  vertices.reserve(mesh.positions.size());
  for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
    const glm::vec2 uv = mesh.uvs.empty() ? glm::vec2{0.0F} : mesh.uvs[i];
    vertices.push_back({{mesh.positions[i], uv.x}, {mesh.normals[i], uv.y}});
  }
  return Buffer::upload(device, std::as_bytes(std::span{vertices}),
                        VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                            VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
}

}  // namespace

GpuMesh::GpuMesh(const Device& device, const Mesh& mesh)
    : vertices_{upload_vertices(device, mesh)},
      indices_{Buffer::upload(device, std::as_bytes(std::span{mesh.faces}),
                              VK_BUFFER_USAGE_INDEX_BUFFER_BIT)} {}

void GpuMesh::draw(VkCommandBuffer commands) const {
  const VkDeviceSize offset = 0;
  vkCmdBindVertexBuffers(commands, 0, 1, &vertices_.get(), &offset);
  vkCmdBindIndexBuffer(commands, indices_.get(), 0, VK_INDEX_TYPE_UINT32);
  vkCmdDrawIndexed(commands, static_cast<std::uint32_t>(indices_.size() / sizeof(Index)), 1, 0, 0,
                   0);
}

GpuTexture::GpuTexture(const Device& device, GpuImage image)
    : image_{std::move(image)},
      sampler_{device.make(vkCreateSampler, vkDestroySampler,
                           {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                            .magFilter = VK_FILTER_LINEAR,
                            .minFilter = VK_FILTER_LINEAR,
                            .mipmapMode = device.is_software() ? VK_SAMPLER_MIPMAP_MODE_NEAREST
                                                               : VK_SAMPLER_MIPMAP_MODE_LINEAR,
                            .maxLod = VK_LOD_CLAMP_NONE})},
      set_{device, bindings, {{.image = image_.view(), .sampler = sampler_.get()}}} {}

}  // namespace prehend
