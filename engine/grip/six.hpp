#pragma once

#include <array>

#include "cga/euclid.hpp"

namespace prehend {

/// A wrench, a twist, or the turns of a digit's joints.
using Six = std::array<double, 6>;

inline Six six_of(const Vec3& first, const Vec3& second) {
  return {first.x, first.y, first.z, second.x, second.y, second.z};
}
inline Vec3 head_of(const Six& six) {
  return {six[0], six[1], six[2]};
}
inline Vec3 tail_of(const Six& six) {
  return {six[3], six[4], six[5]};
}
inline void add_scaled(Six& sum, const Six& term, double scale) {
  for (std::size_t i = 0; i < 6; ++i) {
    sum[i] += scale * term[i];
  }
}
inline double dot(const Six& a, const Six& b) {
  return glm::dot(head_of(a), head_of(b)) + glm::dot(tail_of(a), tail_of(b));
}

/// m. Torques are divided by it, and turns multiplied, so that both halves have the same unit.
inline constexpr double grasp_lever = 0.04;

inline Six wrench_of(const Vec3& arm, const Vec3& force) {
  return six_of(force, glm::cross(arm, force) / grasp_lever);
}

/// A symmetric positive definite matrix: a multiple of the identity plus outer products.
class SixBySix {
 public:
  explicit SixBySix(double diagonal) {
    for (std::size_t i = 0; i < 6; ++i) {
      lower_[i][i] = diagonal;
    }
  }

  void add_outer(const Six& row, double weight) {
    for (std::size_t i = 0; i < 6; ++i) {
      add_scaled(lower_[i], row, weight * row[i]);
    }
  }

  /// Adds those of the wrenches of three unit forces at right angles, at the end of `arm`.
  void add_point(const Vec3& arm, double weight) {
    for (const Vec3& axis : {unit_x, unit_y, unit_z}) {
      add_outer(wrench_of(arm, axis), weight);
    }
  }

  [[nodiscard]] Six solve(Six x) const {
    std::array<Six, 6> factor = lower_;
    for (std::size_t k = 0; k < 6; ++k) {
      for (std::size_t i = k + 1; i < 6; ++i) {
        const double ratio = factor[i][k] / factor[k][k];
        x[i] -= ratio * x[k];
        for (std::size_t j = k + 1; j <= i; ++j) {
          factor[i][j] -= ratio * factor[j][k];
        }
      }
    }
    for (std::size_t k = 6; k-- > 0;) {
      for (std::size_t i = k + 1; i < 6; ++i) {
        x[k] -= factor[i][k] * x[i];
      }
      x[k] /= factor[k][k];
    }
    return x;
  }

 private:
  std::array<Six, 6> lower_{};
};

}  // namespace prehend
