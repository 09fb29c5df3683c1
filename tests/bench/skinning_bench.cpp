#include <benchmark/benchmark.h>

#include "hand/postures.hpp"
#include "hand/skin.hpp"
#include "render/skinning_pass.hpp"

namespace prehend {
namespace {

struct PosedHand {
  Anatomy anatomy = make_anatomy(Side::right, {});
  HandSkin bind = make_skin(anatomy);
  BoneMotors motors =
      bone_motors(bind, forward_kinematics(anatomy, {{}, curl_posture({0.5, 0.5, 0.5, 0.5, 0.5})}));
};

void skin_on_cpu(benchmark::State& state) {
  const PosedHand hand;
  for ([[maybe_unused]] auto round : state) {
    benchmark::DoNotOptimize(skin(hand.bind.mesh, hand.bind.weights, hand.motors));
  }
}
BENCHMARK(skin_on_cpu)->Unit(benchmark::kMicrosecond);

/// By the GPU's own timestamps.
void skin_on_gpu(benchmark::State& state) {
  const PosedHand hand;
  const Device device{{}};
  const SkinningPass pass{device};
  GpuSkin gpu_skin{device, hand.bind.mesh, hand.bind.weights, bone_count};
  const Owned<VkQueryPool> pool = device.make(
      vkCreateQueryPool, vkDestroyQueryPool,
      {VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_TIMESTAMP, 2, 0});
  const auto measure = [&] {
    device.run([&](VkCommandBuffer commands) {
      vkCmdResetQueryPool(commands, pool.get(), 0, 2);
      vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, pool.get(), 0);
      pass.record({commands, 0}, gpu_skin, hand.motors);
      vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool.get(), 1);
    });
    std::array<std::uint64_t, 2> ticks{};
    vkGetQueryPoolResults(device.get(), pool.get(), 0, 2, sizeof(ticks), ticks.data(),
                          sizeof(ticks[0]), VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
    return static_cast<double>(ticks[1] - ticks[0]) * device.properties().limits.timestampPeriod *
           1e-9;
  };
  // The first run compiles the shader.
  measure();
  for ([[maybe_unused]] auto round : state) {
    state.SetIterationTime(measure());
  }
  state.SetLabel(device.properties().deviceName);
}
BENCHMARK(skin_on_gpu)->UseManualTime()->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace prehend
