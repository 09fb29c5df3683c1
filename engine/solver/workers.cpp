#include "solver/workers.hpp"

#include <algorithm>
#include <utility>

namespace prehend {
namespace {

constexpr std::uint64_t next_loop = 256;

/// Waits busily, as the next loop is seldom far off, but lets other threads have the core.
template <typename Condition>
bool spin_until(const Condition& is_met) {
  for (int round = 0; round < 400; ++round) {
    for (int look = 0; look < 1000; ++look) {
      if (is_met()) {
        return true;
      }
    }
    std::this_thread::yield();
  }
  return false;
}

}  // namespace

unsigned core_count() {
  return std::max(1U, std::thread::hardware_concurrency());
}

Workers::Workers(std::size_t count) : count_{count > 0 ? count : std::min(core_count(), 4U)} {}

Workers::~Workers() {
  ticket_.value = (ticket_.value / next_loop + 1) * next_loop;
  ticket_.value.notify_all();
  for (std::thread& thread : threads_) {
    thread.join();
  }
}

// Each starts at its own share, so that it mostly meets the data that it had in the last loop.
void Workers::take_chunks(std::uint64_t ticket, std::size_t worker) {
  const std::size_t chunks = ticket % next_loop;
  for (std::size_t i = 0; i < chunks; ++i) {
    const std::size_t chunk = (chunks * worker / count_ + i) % chunks;
    std::uint64_t last = taken_[chunk].value;
    if (last >= ticket || !taken_[chunk].value.compare_exchange_strong(last, ticket)) {
      continue;
    }
    try {
      call_(context_, chunk, worker);
    } catch (...) {
      const std::lock_guard lock{failure_mutex_};
      failure_ = std::current_exception();
    }
    --unfinished_.value;
  }
}

void Workers::serve(std::size_t worker) {
  for (std::uint64_t seen = 0;;) {
    if (!spin_until([&] { return ticket_.value != seen; })) {
      ticket_.value.wait(seen);
    }
    seen = ticket_.value;
    if (seen % next_loop == 0) {
      return;
    }
    take_chunks(seen, worker);
  }
}

void Workers::share(std::size_t chunks, const void* context, Call call) {
  while (threads_.size() + 1 < count_) {
    threads_.emplace_back([this, worker = threads_.size() + 1] { serve(worker); });
  }
  context_ = context;
  call_ = call;
  unfinished_.value = chunks;
  const std::uint64_t ticket = (ticket_.value / next_loop + 1) * next_loop + chunks;
  ticket_.value = ticket;
  ticket_.value.notify_all();
  take_chunks(ticket, 0);
  while (!spin_until([this] { return unfinished_.value == 0; })) {
  }
  if (failure_) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
}

}  // namespace prehend
