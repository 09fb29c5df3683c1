#include "render/gpu_mesh.hpp"

namespace prehend {
std::vector<GpuVertex> gpu_vertices(const Mesh& mesh, std::size_t first) {
  std::vector<GpuVertex> vertices;
  vertices.reserve(mesh.positions.size() - first);
  for (std::size_t i = first; i < mesh.positions.size(); ++i) {
    const glm::vec2 uv = mesh.uvs.empty() ? glm::vec2{0.0F} : mesh.uvs[i];
    vertices.push_back({{mesh.positions[i], uv.x}, {mesh.normals[i], uv.y}});
  }
  return vertices;
}

GpuMesh::GpuMesh(const Device& device, const Mesh& mesh)
    : vertices_{Buffer::upload(
          device, std::as_bytes(std::span<const GpuVertex>{gpu_vertices(mesh, 0)}),
          VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
              VK_BUFFER_USAGE_TRANSFER_SRC_BIT)},
      indices_{Buffer::upload(device, std::as_bytes(std::span{mesh.faces}),
                              VK_BUFFER_USAGE_INDEX_BUFFER_BIT)} {}

void GpuMesh::draw(VkCommandBuffer commands, const FaceRange& faces) const {
  const VkDeviceSize offset = 0;
  vkCmdBindVertexBuffers(commands, 0, 1, &vertices_.get(), &offset);
  vkCmdBindIndexBuffer(commands, indices_.get(), 0, VK_INDEX_TYPE_UINT32);
  vkCmdDrawIndexed(commands,
                   3 * std::min(faces.count, static_cast<Index>(indices_.size() / sizeof(Face))), 1,
                   3 * faces.first, 0, 0);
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
