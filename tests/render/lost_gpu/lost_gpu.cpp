// Preloaded into the program, this stands in for a GPU that is lost after some work.

#include <dlfcn.h>
#include <vulkan/vulkan.h>

#include <cstdlib>
#include <filesystem>

extern "C" VkResult vkQueueSubmit(VkQueue queue, uint32_t submitCount, const VkSubmitInfo* pSubmits,
                                  VkFence fence) {
  const auto submit = reinterpret_cast<PFN_vkQueueSubmit>(dlsym(RTLD_NEXT, "vkQueueSubmit"));
  const char* cue = std::getenv("LOSE_GPU_ONCE_THIS_EXISTS");
  return cue != nullptr && std::filesystem::exists(cue)
             ? VK_ERROR_DEVICE_LOST
             : submit(queue, submitCount, pSubmits, fence);
}
