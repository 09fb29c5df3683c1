#pragma once

#include <map>

#include "cga/euclid.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

/// A place where a hand has pressed, in the object's frame, and unbent if it is soft or animated.
struct Touch {
  /// About that of a finger's pad.
  static constexpr double radius = 8.0 * millimetre;

  Vec3 point{0.0};
  /// Out of the object.
  Vec3 normal{0.0};
  /// N. The normal force there and round it, each contact weighted by `falloff`.
  double force = 0.0;

  /// From 1 in the middle to 0 at the radius, and negative beyond.
  [[nodiscard]] double falloff(const Vec3& place) const {
    return 1.0 - length_squared(place - point) / square(radius);
  }
};

/// Where and how hard hands have pressed on one object. It grows with the area, and not with time.
class TouchedSurface {
 public:
  /// Call it after each step. True if a place was pressed harder than before.
  bool add(const Simulation& simulation, ObjectId object);
  [[nodiscard]] std::vector<Touch> touches() const;

 private:
  /// The hardest in each small cube, for each of the six ways that a surface may face.
  std::map<std::array<int, 4>, Touch> hardest_;
};

/// The same for each object that has been touched.
class ContactMap {
 public:
  struct Entry {
    TouchedSurface surface;
    /// The count of steps at its last change, which `clear` does not restart.
    std::size_t revision = 0;
  };

  /// Call it after each step.
  void add(const Simulation& simulation);
  void clear() { entries_.clear(); }

  [[nodiscard]] const std::map<ObjectId, Entry>& entries() const { return entries_; }

 private:
  std::map<ObjectId, Entry> entries_;
  std::size_t steps_ = 0;
};

}  // namespace prehend
