#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <span>
#include <vector>

namespace prehend {

using Vector6 = Eigen::Matrix<double, 6, 1>;
using Matrix6 = Eigen::Matrix<double, 6, 6>;

/// A sparse symmetric positive definite matrix of 6×6 blocks, solved directly as L Lᵀ. It keeps
/// its memory from one use to the next.
class BlockMatrix {
 public:
  /// Makes it all zero, with `size` blocks a side.
  void reset(std::size_t size);

  /// The block in the lower triangle: `row` is at least `column`.
  Matrix6& at(std::size_t row, std::size_t column);

  /// Eliminates in the order of the rows, so those with few neighbours should come first.
  void factorise();

  /// Replaces `vector` by the inverse times it.
  void solve(std::span<Vector6> vector) const;

 private:
  struct Entry {
    std::size_t row;
    std::size_t block;
  };

  std::size_t size_ = 0;
  /// After factorising: those of L, inverted and transposed.
  std::vector<Matrix6> diagonal_;
  /// For each column, the entries below the diagonal by rising row. After factorising: L.
  std::vector<std::vector<Entry>> columns_;
  std::vector<Matrix6> blocks_;
};

}  // namespace prehend
