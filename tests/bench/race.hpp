#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <functional>

namespace prehend {

/// Each does its work once, and gives the seconds that it took.
using Contenders = std::vector<std::pair<std::string, std::function<double()>>>;

template <typename Work>
std::function<double()> on_the_clock(const Work& work) {
  return [work] {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>{std::chrono::steady_clock::now() - start}.count();
  };
}

/// Times the contenders in turn, round after round, so that a machine's changing speed falls on all
/// alike. Reports each one's median, as a multiple of `unit`.
inline void race(benchmark::State& state, const Contenders& contenders, double unit) {
  std::vector<std::vector<double>> times(contenders.size());
  for ([[maybe_unused]] auto round : state) {
    for (std::size_t i = 0; i < contenders.size(); ++i) {
      times[i].push_back(contenders[i].second());
    }
  }
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    std::sort(times[i].begin(), times[i].end());
    state.counters[contenders[i].first] = times[i][times[i].size() / 2] / unit;
  }
}

}  // namespace prehend
