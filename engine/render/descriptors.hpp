#pragma once

#include <span>

#include "render/device.hpp"

namespace prehend {

/// The types of a set's bindings, in order. Layouts made from the same list are interchangeable.
using Bindings = std::span<const VkDescriptorType>;

/// A pipeline layout, with the set layouts that it is made of.
class PipelineLayout {
 public:
  PipelineLayout(const Device& device, std::initializer_list<Bindings> sets,
                 std::uint32_t push_constant_size);

  [[nodiscard]] VkPipelineLayout get() const { return layout_.get(); }

 private:
  std::vector<Owned<VkDescriptorSetLayout>> sets_;
  Owned<VkPipelineLayout> layout_;
};

/// One descriptor set, in a pool of its own.
class DescriptorSet {
 public:
  /// What one binding holds: a whole buffer, or a `sampled_image` with its sampler.
  struct Resource {
    VkBuffer buffer = VK_NULL_HANDLE;
    VkImageView image = VK_NULL_HANDLE;
    VkSampler sampler = VK_NULL_HANDLE;
  };

  DescriptorSet(const Device& device, Bindings bindings, std::initializer_list<Resource> resources);

  void bind(VkCommandBuffer commands, VkPipelineBindPoint point, const PipelineLayout& layout,
            std::uint32_t number) const;

 private:
  Owned<VkDescriptorSetLayout> layout_;
  Owned<VkDescriptorPool> pool_;
  VkDescriptorSet set_ = VK_NULL_HANDLE;
};

}  // namespace prehend
