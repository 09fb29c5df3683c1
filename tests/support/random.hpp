#pragma once

#include <random>

#include "cga/euclid.hpp"

namespace prehend {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_{seed} {}

  double between(double low, double high) {
    return std::uniform_real_distribution{low, high}(engine_);
  }
  double normal(double deviation) { return std::normal_distribution{0.0, deviation}(engine_); }
  Vec3 vector(double reach = 1.0) {
    return {between(-reach, reach), between(-reach, reach), between(-reach, reach)};
  }
  Vec3 noise(double deviation) { return {normal(deviation), normal(deviation), normal(deviation)}; }
  Vec3 direction() { return glm::normalize(noise(1.0)); }
  Quat rotation() { return glm::normalize(Quat{normal(1.0), noise(1.0)}); }
  Pose pose(double reach = 1.0) { return {vector(reach), rotation()}; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace prehend
