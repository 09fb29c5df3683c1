#pragma once

#include "mesh/mesh.hpp"

namespace prehend {

/// A hierarchy over boxes that never move.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(std::span<const Bounds> boxes);

  [[nodiscard]] bool empty() const { return nodes_.empty(); }

  /// Calls `visit` with the number of each box that is within `margin` of `box`.
  template <typename Visit>
  void visit_near(const Bounds& box, double margin, const Visit& visit) const {
    const Bounds wide = box.widened(margin);
    for (std::size_t next = 0; next < nodes_.size();) {
      const Node& node = nodes_[next++];
      if (!node.bounds.overlaps(wide, 0.0)) {
        next += node.descendants;
      } else if (node.descendants == 0) {
        visit(node.number);
      }
    }
  }

 private:
  /// Its descendants follow it.
  struct Node {
    Bounds bounds;
    Index descendants = 0;
    Index number = 0;
  };

  void build(std::span<const Bounds> boxes, std::span<Index> numbers);

  std::vector<Node> nodes_;
};

}  // namespace prehend
