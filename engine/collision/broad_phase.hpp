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
  void move(std::size_t number, const Bounds& bounds);

  /// Puts in `found`, in rising order, at least all that overlap `bounds`.
  void query(const Bounds& bounds, std::vector<std::size_t>& found) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace prehend
