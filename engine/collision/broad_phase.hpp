#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "cga/euclid.hpp"

namespace prehend {

/// Finds which boxes may overlap, with Bullet's dynamic tree. Boxes are numbered as they are added.
class BroadPhase {
 public:
  BroadPhase();
  BroadPhase(BroadPhase&& other) noexcept;
  BroadPhase& operator=(BroadPhase&& other) noexcept;
  ~BroadPhase();

  void add(const Bounds& bounds);
  /// True if the box that is kept for it has changed.
  bool move(std::size_t number, const Bounds& bounds);
  /// What is kept for it: a little larger than what was given, so that small motions change
  /// nothing.
  [[nodiscard]] const Bounds& kept(std::size_t number) const { return kept_[number]; }

  /// Puts in `found`, in rising order, at least all that overlap `bounds`.
  void query(const Bounds& bounds, std::vector<std::size_t>& found) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
  std::vector<Bounds> kept_;
};

}  // namespace prehend
