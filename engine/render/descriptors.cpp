#include "render/descriptors.hpp"

namespace prehend {
namespace {

Owned<VkDescriptorSetLayout> make_set_layout(const Device& device, Bindings types) {
  std::vector<VkDescriptorSetLayoutBinding> bindings;
  for (const VkDescriptorType type : types) {
    bindings.push_back({count_of(bindings), type, 1, VK_SHADER_STAGE_ALL, nullptr});
  }
  return device.make(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                     {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                      .bindingCount = count_of(bindings),
                      .pBindings = bindings.data()});
}

}  // namespace

PipelineLayout::PipelineLayout(const Device& device, std::initializer_list<Bindings> sets,
                               std::uint32_t push_constant_size) {
  std::vector<VkDescriptorSetLayout> handles;
  for (const Bindings bindings : sets) {
    handles.push_back(sets_.emplace_back(make_set_layout(device, bindings)).get());
  }
  const VkPushConstantRange range{VK_SHADER_STAGE_ALL, 0, push_constant_size};
  layout_ = device.make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                        {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                         .setLayoutCount = count_of(handles),
                         .pSetLayouts = handles.data(),
                         .pushConstantRangeCount = push_constant_size > 0 ? 1U : 0U,
                         .pPushConstantRanges = &range});
}

DescriptorSet::DescriptorSet(const Device& device, Bindings bindings,
                             std::initializer_list<Resource> resources)
    : layout_{make_set_layout(device, bindings)} {
  std::vector<VkDescriptorPoolSize> sizes;
  for (const VkDescriptorType type : bindings) {
    sizes.push_back({type, 1});
  }
  pool_ = device.make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                      {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                       .maxSets = 1,
                       .poolSizeCount = count_of(sizes),
                       .pPoolSizes = sizes.data()});
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr,
                                         pool_.get(), 1, &layout_.get()};
  check(vkAllocateDescriptorSets(device.get(), &info, &set_), "making a descriptor set");

  std::uint32_t binding = 0;
  for (const Resource& resource : resources) {
    const VkDescriptorBufferInfo buffer{resource.buffer, 0, VK_WHOLE_SIZE};
    const VkDescriptorImageInfo image{resource.sampler, resource.image, sampled_image.layout};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = set_,
                                     .dstBinding = binding,
                                     .descriptorCount = 1,
                                     .descriptorType = bindings[binding],
                                     .pImageInfo = &image,
                                     .pBufferInfo = &buffer};
    vkUpdateDescriptorSets(device.get(), 1, &write, 0, nullptr);
    ++binding;
  }
}

void DescriptorSet::bind(VkCommandBuffer commands, VkPipelineBindPoint point,
                         const PipelineLayout& layout, std::uint32_t number) const {
  vkCmdBindDescriptorSets(commands, point, layout.get(), number, 1, &set_, 0, nullptr);
}

}  // namespace prehend
