#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace prehend {

/// Orders the nodes of a graph so that factorising its matrix fills in little, by always taking the
/// one with the fewest neighbours. It keeps its memory from one use to the next.
class EliminationOrder {
 public:
  void reset(std::size_t nodes);
  void connect(std::size_t a, std::size_t b);

  /// Returns how many products of blocks a factorisation takes. It gives up, with no order, once
  /// that is over `most_work`.
  std::size_t find(std::size_t most_work);
  /// For each node, its place in the order.
  [[nodiscard]] std::span<const std::size_t> places() const { return places_; }

 private:
  /// Each rising. Those past the number of places keep their memory.
  std::vector<std::vector<std::size_t>> neighbours_;
  std::vector<std::size_t> places_;
  /// A heap of nodes under their degrees, some of them out of date.
  std::vector<std::pair<std::size_t, std::size_t>> waiting_;
  std::vector<std::size_t> merged_;
};

}  // namespace prehend
