#pragma once

#include <cstdint>

namespace prehend {

/// The same random numbers in every run and on every platform, which the standard's distributions
/// do not promise.
class Dice {
 public:
  /// From 0 to 1, by Knuth's linear congruence.
  double uniform() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<double>(state_ >> 11U) * 0x1p-53;
  }
  double between(double low, double high) { return low + (high - low) * uniform(); }
  /// Nearly so, with a deviation of 1.
  double normal() {
    double sum = 0.0;
    for (int i = 0; i < 3; ++i) {
      sum += between(-1.0, 1.0);
    }
    return sum;
  }

 private:
  std::uint64_t state_ = 1;
};

}  // namespace prehend
