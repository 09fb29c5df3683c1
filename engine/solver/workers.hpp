#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace prehend {

/// At least one.
unsigned core_count();

/// Threads that help the caller with loops of a few microseconds and more. They start with the
/// first such loop. The caller does whatever they have not begun, so it never waits for a sleeper.
class Workers {
 public:
  /// How many threads work, with the caller's. Zero for one a core, up to four.
  explicit Workers(std::size_t count);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  [[nodiscard]] std::size_t count() const { return count_; }

  /// Calls `job(item, worker)` for each item below `items`, in no set order. No thread is given
  /// fewer than `grain` items. A job must not call this again.
  template <typename Job>
  void for_each(std::size_t items, std::size_t grain, const Job& job) {
    const std::size_t chunks = count_ > 1 ? std::min(items / grain, most_chunks) : 0;
    if (chunks < 2) {
      for (std::size_t item = 0; item < items; ++item) {
        job(item, std::size_t{0});
      }
      return;
    }
    const auto run_chunk = [&](std::size_t chunk, std::size_t worker) {
      for (std::size_t item = items * chunk / chunks; item < items * (chunk + 1) / chunks; ++item) {
        job(item, worker);
      }
    };
    share(chunks, &run_chunk, [](const void* context, std::size_t chunk, std::size_t worker) {
      (*static_cast<decltype(&run_chunk)>(context))(chunk, worker);
    });
  }

 private:
  using Call = void (*)(const void* context, std::size_t chunk, std::size_t worker);
  static constexpr std::size_t most_chunks = 32;

  struct alignas(64) Counter {
    std::atomic<std::uint64_t> value{0};
  };

  void share(std::size_t chunks, const void* context, Call call);
  void take_chunks(std::uint64_t ticket, std::size_t worker);
  void serve(std::size_t worker);

  /// The loop's serial number, and in the low byte its number of chunks. No chunks means stop.
  Counter ticket_;
  Counter unfinished_;
  /// For each chunk, the ticket under which it was last taken.
  std::array<Counter, most_chunks> taken_;
  std::size_t count_;
  const void* context_ = nullptr;
  Call call_ = nullptr;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

}  // namespace prehend
