#pragma once

#include <vulkan/vulkan.h>

#include <functional>
#include <string_view>
#include <utility>
#include <vector>

namespace prehend {

/// Throws `Unavailable` for a failure, naming what was being done.
void check(VkResult result, std::string_view doing);

/// A handle, and the call that frees it.
template <typename Handle>
class Owned {
 public:
  Owned() = default;
  Owned(Handle handle, std::function<void(Handle)> free)
      : handle_{handle}, free_{std::move(free)} {}
  Owned(Owned&& other) noexcept
      : handle_{std::exchange(other.handle_, Handle{})}, free_{std::move(other.free_)} {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(handle_, other.handle_);
    free_.swap(other.free_);
    return *this;
  }
  ~Owned() {
    if (handle_ != Handle{}) {
      free_(handle_);
    }
  }

  [[nodiscard]] const Handle& get() const { return handle_; }
  explicit operator bool() const { return handle_ != Handle{}; }

 private:
  Handle handle_{};
  std::function<void(Handle)> free_;
};

/// Calls `function(arguments..., &count, items)` twice, as Vulkan's lists ask.
template <typename Item, typename Function, typename... Arguments>
std::vector<Item> enumerate(Function function, Arguments... arguments) {
  std::uint32_t count = 0;
  function(arguments..., &count, nullptr);
  std::vector<Item> items(count);
  function(arguments..., &count, items.data());
  items.resize(count);
  return items;
}

template <typename Container>
std::uint32_t count_of(const Container& items) {
  return static_cast<std::uint32_t>(items.size());
}

/// A stage of the pipeline, and what it does to memory there.
struct Use {
  VkPipelineStageFlags stages;
  VkAccessFlags access;
};

inline constexpr Use transfer_read{VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT};
inline constexpr Use transfer_write{VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT};

void memory_barrier(VkCommandBuffer commands, const Use& before, const Use& after);

struct ImageState {
  Use use;
  VkImageLayout layout;
};

inline constexpr ImageState unused_image{{VK_PIPELINE_STAGE_TRANSFER_BIT, 0},
                                         VK_IMAGE_LAYOUT_UNDEFINED};
inline constexpr ImageState copy_source{transfer_read, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
inline constexpr ImageState copy_target{transfer_write, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
inline constexpr ImageState sampled_image{
    {VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, VK_ACCESS_SHADER_READ_BIT},
    VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};

inline constexpr VkImageSubresourceRange whole_color_image{
    VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS};

void image_barrier(VkCommandBuffer commands, VkImage image, const ImageState& before,
                   const ImageState& after,
                   const VkImageSubresourceRange& range = whole_color_image);

/// One mip level of some layers of a colour image.
struct ImagePart {
  VkImage image;
  VkExtent2D extent;
  std::uint32_t level = 0;
  std::uint32_t layers = 1;
  VkOffset3D offset{};
};

/// Stretches a `copy_source` over a `copy_target`.
void blit(VkCommandBuffer commands, const ImagePart& from, const ImagePart& to);

}  // namespace prehend
