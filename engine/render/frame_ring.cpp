#include "render/frame_ring.hpp"

namespace prehend {

FrameRing::FrameRing(const Device& device) : device_{device} {
  for (std::size_t slot = 0; slot < frames_in_flight; ++slot) {
    commands_[slot] = device.make_commands();
    fences_[slot] =
        device.make(vkCreateFence, vkDestroyFence,
                    {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, nullptr, VK_FENCE_CREATE_SIGNALED_BIT});
  }
}

GpuFrame FrameRing::begin() {
  slot_ = (slot_ + 1) % frames_in_flight;
  check(vkWaitForFences(device_.get(), 1, &fences_[slot_].get(), VK_TRUE, UINT64_MAX),
        "waiting for a frame");
  check(vkResetCommandBuffer(commands_[slot_].get(), 0), "recording a frame");
  const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                       .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
  check(vkBeginCommandBuffer(commands_[slot_].get(), &begin), "recording a frame");
  return {commands_[slot_].get(), slot_};
}

void FrameRing::submit(const GpuFrame& frame, VkSemaphore wait, VkSemaphore signal) {
  check(vkEndCommandBuffer(frame.commands), "recording a frame");
  const VkPipelineStageFlags waiting_stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
  const VkSubmitInfo submit{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .waitSemaphoreCount = wait != VK_NULL_HANDLE ? 1U : 0U,
                            .pWaitSemaphores = &wait,
                            .pWaitDstStageMask = &waiting_stage,
                            .commandBufferCount = 1,
                            .pCommandBuffers = &frame.commands,
                            .signalSemaphoreCount = signal != VK_NULL_HANDLE ? 1U : 0U,
                            .pSignalSemaphores = &signal};
  check(vkResetFences(device_.get(), 1, &fences_[frame.slot].get()), "drawing a frame");
  check(vkQueueSubmit(device_.queue(), 1, &submit, fences_[frame.slot].get()), "drawing a frame");
}

}  // namespace prehend
