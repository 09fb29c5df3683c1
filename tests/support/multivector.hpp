#pragma once

#include <array>
#include <bit>

#include "cga/objects.hpp"

namespace prehend {

/// The whole 32-dimensional algebra over e1, e2, e3, e+ and e-, from its definition alone. A
/// blade's index has a bit for each of its vectors.
struct Multivector {
  std::array<double, 32> of{};

  static Multivector blade(unsigned bits, double value = 1.0) {
    Multivector result;
    result.of[bits] = value;
    return result;
  }

  [[nodiscard]] double norm() const {
    double sum = 0.0;
    for (const double value : of) {
      sum += value * value;
    }
    return std::sqrt(sum);
  }
};

inline Multivector operator*(double factor, Multivector a) {
  for (double& value : a.of) {
    value *= factor;
  }
  return a;
}

inline Multivector operator+(Multivector a, const Multivector& b) {
  for (unsigned i = 0; i < 32; ++i) {
    a.of[i] += b.of[i];
  }
  return a;
}

inline Multivector operator-(const Multivector& a, const Multivector& b) {
  return a + -1.0 * b;
}

/// Of the product of two blades.
inline constexpr auto blade_signs = [] {
  std::array<std::array<double, 32>, 32> signs{};
  for (unsigned i = 0; i < 32; ++i) {
    for (unsigned j = 0; j < 32; ++j) {
      int swaps = (i & j & 16U) != 0 ? 1 : 0;
      for (unsigned higher = i >> 1U; higher != 0; higher >>= 1U) {
        swaps += std::popcount(higher & j);
      }
      signs[i][j] = swaps % 2 == 0 ? 1.0 : -1.0;
    }
  }
  return signs;
}();

template <typename Keeps>
Multivector product(const Multivector& a, const Multivector& b, Keeps keeps) {
  Multivector result;
  for (unsigned i = 0; i < 32; ++i) {
    for (unsigned j = 0; j < 32 && a.of[i] != 0.0; ++j) {
      result.of[i ^ j] += keeps(i, j) ? blade_signs[i][j] * a.of[i] * b.of[j] : 0.0;
    }
  }
  return result;
}

inline Multivector operator*(const Multivector& a, const Multivector& b) {
  return product(a, b, [](unsigned, unsigned) { return true; });
}

inline Multivector wedge(const Multivector& a, const Multivector& b) {
  return product(a, b, [](unsigned i, unsigned j) { return (i & j) == 0; });
}

inline Multivector reversed(Multivector a) {
  for (unsigned i = 0; i < 32; ++i) {
    a.of[i] *= std::popcount(i) % 4 >= 2 ? -1.0 : 1.0;
  }
  return a;
}

inline Multivector scalar(double value) {
  return Multivector::blade(0, value);
}
inline Multivector dual(const Multivector& a) {
  return a * Multivector::blade(31);
}
inline Multivector e_infinity() {
  return Multivector::blade(16) + Multivector::blade(8);
}
inline Multivector e_origin() {
  return 0.5 * (Multivector::blade(16) - Multivector::blade(8));
}

inline Multivector euclidean(const Vec3& v) {
  return Multivector::blade(1, v.x) + Multivector::blade(2, v.y) + Multivector::blade(4, v.z);
}

inline Multivector power_series_exp(const Multivector& a, int terms = 40) {
  Multivector sum = scalar(1.0);
  Multivector term = sum;
  for (int n = 1; n < terms; ++n) {
    term = 1.0 / n * (term * a);
    sum = sum + term;
  }
  return sum;
}

inline Multivector sandwich(const Multivector& versor, const Multivector& a) {
  return 1.0 / (versor * reversed(versor)).of[0] * (versor * a * reversed(versor));
}

/// Whether two blades are the same object, whatever their weights.
inline bool proportional(const Multivector& a, const Multivector& b) {
  const Multivector p = 1.0 / a.norm() * a;
  const Multivector q = 1.0 / b.norm() * b;
  return std::min((p - q).norm(), (p + q).norm()) < 1e-8;
}

// Each specialised type as the multivector that its comment says it is.

inline Multivector general(const Point& point) {
  return euclidean(point.position) + 0.5 * length_squared(point.position) * e_infinity() +
         e_origin();
}
inline Multivector general(const Plane& plane) {
  return euclidean(plane.normal) + plane.offset * e_infinity();
}
inline Multivector dual_sphere(const Vec3& centre, double radius_squared) {
  return general(Point{centre}) - 0.5 * radius_squared * e_infinity();
}
inline Multivector general(const Sphere& sphere) {
  return dual_sphere(sphere.centre, square(sphere.radius));
}
inline Multivector general(const Line& line) {
  const Vec3 foot = glm::cross(line.direction, line.moment) / length_squared(line.direction);
  return wedge(wedge(general(Point{foot}), general(Point{foot + line.direction})), e_infinity());
}
/// In dual form.
inline Multivector general(const Circle& circle) {
  return wedge(dual_sphere(circle.centre, circle.radius_squared),
               general(plane_through(Point{circle.centre}, circle.normal)));
}
/// In dual form.
inline Multivector general(const PointPair& pair) {
  return wedge(dual_sphere(pair.centre, pair.radius_squared),
               dual(general(join(Point{pair.centre}, Point{pair.centre + pair.direction}))));
}
inline Multivector general(const Screw& screw) {
  return -1.0 * (Multivector::blade(7) * euclidean(screw.turn)) +
         e_infinity() * euclidean(screw.slide) + screw.growth * wedge(e_origin(), e_infinity());
}
inline Multivector general(const Motor& motor) {
  const auto& [real, ideal] = motor;
  return scalar(real.w) + general(Screw{{real.x, real.y, real.z}, {ideal.x, ideal.y, ideal.z}}) +
         e_infinity() * Multivector::blade(7, ideal.w);
}

inline Multivector general(const Similarity& versor) {
  const double half = std::log(versor.dilator.factor) / 2.0;
  return general(versor.translator * versor.rotor) *
         (scalar(std::cosh(half)) + std::sinh(half) * wedge(e_origin(), e_infinity()));
}

}  // namespace prehend
