#pragma once

#include <atomic>
#include <chrono>
#include <future>

#include "render/device.hpp"

namespace prehend {

/// What the jobs that build meshes, skins and textures for one view have in common.
struct Builders {
  /// Begins a frame. Unless it `waits` for everything, it gives new jobs a moment between them, so
  /// that a small thing such as a cut piece is not missing from it.
  void begin_frame(bool waits) {
    deadline = waits
                   ? std::nullopt
                   : std::optional{std::chrono::steady_clock::now() + std::chrono::milliseconds{2}};
  }

  static constexpr int most_running = 4;

  const Device& device;
  std::optional<std::chrono::steady_clock::time_point> deadline;
  std::atomic<int> running{0};
};

/// Something that is built on another thread. The last one serves until the next is ready.
template <typename Value>
class Built {
 public:
  /// Takes the new one if it is ready. If none is on its way, `prepare` is called for the job that
  /// returns one, which must own all that it reads.
  template <typename Prepare>
  void renew(Builders& builders, const Prepare& prepare) {
    const bool starts = !job_.valid();
    if (starts && builders.deadline && builders.running >= Builders::most_running) {
      return;
    }
    if (starts) {
      ++builders.running;
      job_ = std::async(std::launch::async, [&builders, job = prepare()]() mutable {
        const auto own = std::move(job);
        auto made = std::make_shared<Value>(own());
        --builders.running;
        return made;
      });
    }
    if (starts && builders.deadline) {
      job_.wait_until(*builders.deadline);
    }
    if (!builders.deadline || !is_building()) {
      builders.device.retire(std::exchange(value_, job_.get()));
    }
  }

  /// Builds it once.
  template <typename Prepare>
  Value* make(Builders& builders, const Prepare& prepare) {
    if (!value_) {
      renew(builders, prepare);
    }
    return get();
  }

  /// Null until the first is ready.
  [[nodiscard]] Value* get() const { return value_.get(); }
  [[nodiscard]] bool is_building() const {
    return job_.valid() && job_.wait_for(std::chrono::seconds{0}) != std::future_status::ready;
  }

 private:
  std::shared_ptr<Value> value_;
  std::future<std::shared_ptr<Value>> job_;
};

/// Frees the entries whose key nothing else holds, once the GPU has done with them.
template <typename Map, typename IsBuilding>
void retire_unused(const Device& device, Map& entries, const IsBuilding& is_building) {
  for (auto entry = entries.begin(); entry != entries.end();) {
    if (const auto own = entry++; own->first.use_count() == 1 && !is_building(own->second)) {
      device.retire(std::make_shared<typename Map::node_type>(entries.extract(own)));
    }
  }
}

template <typename Map>
void retire_unused(const Device& device, Map& entries) {
  retire_unused(device, entries, [](const auto& built) { return built.is_building(); });
}

}  // namespace prehend
