#pragma once

#include <glm/ext/vector_float4.hpp>

#include "render/buffer.hpp"
#include "render/descriptors.hpp"
#include "render/gpu_image.hpp"

namespace prehend {

/// The fourth components hold the texture coordinates.
struct GpuVertex {
  glm::vec4 position;
  glm::vec4 normal;
};

/// From `first` on.
std::vector<GpuVertex> gpu_vertices(const Mesh& mesh, std::size_t first);

struct FaceRange {
  Index first = 0;
  Index count = std::numeric_limits<Index>::max();
};

class GpuMesh {
 public:
  /// The mesh must have normals.
  GpuMesh(const Device& device, const Mesh& mesh);

  void draw(VkCommandBuffer commands, const FaceRange& faces) const;

  [[nodiscard]] const Buffer& indices() const { return indices_; }

  /// A compute shader may write these.
  [[nodiscard]] const Buffer& vertices() const { return vertices_; }

 private:
  Buffer vertices_;
  Buffer indices_;
};

class GpuTexture {
 public:
  static constexpr std::array bindings{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER};

  /// The image's alpha says how much of an object's colour each pixel takes.
  GpuTexture(const Device& device, const Image& image)
      : GpuTexture{device, GpuImage::upload(device, image)} {}
  /// For an image that is drawn on, and then left as a `sampled_image`.
  GpuTexture(const Device& device, GpuImage image);

  [[nodiscard]] const GpuImage& image() const { return image_; }

  [[nodiscard]] const DescriptorSet& set() const { return set_; }

 private:
  GpuImage image_;
  Owned<VkSampler> sampler_;
  DescriptorSet set_;
};

}  // namespace prehend
