#include "collision/box_tree.hpp"

#include <numeric>

namespace prehend {

BoxTree::BoxTree(std::span<const Bounds> boxes) {
  if (!boxes.empty()) {
    std::vector<Index> numbers(boxes.size());
    std::iota(numbers.begin(), numbers.end(), Index{0});
    nodes_.reserve(2 * boxes.size() - 1);
    build(boxes, numbers);
  }
}

void BoxTree::build(std::span<const Bounds> boxes, std::span<Index> numbers) {
  Bounds whole;
  Bounds centres;
  for (const Index number : numbers) {
    whole.add(boxes[number]);
    centres.add(boxes[number].centre());
  }
  nodes_.push_back({whole, static_cast<Index>(2 * numbers.size() - 2), numbers.front()});
  if (numbers.size() > 1) {
    const int axis = longest_axis(centres.size());
    const std::size_t half = numbers.size() / 2;
    std::nth_element(
        numbers.begin(), numbers.begin() + static_cast<std::ptrdiff_t>(half), numbers.end(),
        [&](Index a, Index b) { return boxes[a].centre()[axis] < boxes[b].centre()[axis]; });
    build(boxes, numbers.first(half));
    build(boxes, numbers.subspan(half));
  }
}

}  // namespace prehend
