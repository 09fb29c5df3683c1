#include "solver/block_matrix.hpp"

#include <algorithm>

namespace prehend {
namespace {

/// Cholesky's factor, in the lower triangle, with the inverse of each element of its diagonal.
void factorise_block(Matrix6& matrix) {
#pragma GCC unroll 6
  for (Eigen::Index k = 0; k < 6; ++k) {
    const double scale = 1.0 / std::sqrt(matrix(k, k));
    const Vector6 column = matrix.col(k) * scale;
#pragma GCC unroll 6
    for (Eigen::Index later = k + 1; later < 6; ++later) {
      matrix.col(later) -= column[later] * column;
    }
    matrix.col(k) = column;
    matrix(k, k) = scale;
  }
}

/// Times the factor's inverse transposed, by substitution. An explicit inverse would lose the
/// inertia of a light link among the weights of its joints.
void divide(Matrix6& block, const Matrix6& factor) {
#pragma GCC unroll 6
  for (Eigen::Index k = 0; k < 6; ++k) {
    Vector6 column = block.col(k);
#pragma GCC unroll 6
    for (Eigen::Index earlier = 0; earlier < k; ++earlier) {
      column -= factor(k, earlier) * block.col(earlier);
    }
    block.col(k) = column * factor(k, k);
  }
}

}  // namespace

void BlockMatrix::reset(std::size_t size) {
  size_ = size;
  diagonal_.assign(size, Matrix6::Zero());
  columns_.resize(std::max(size, columns_.size()));
  for (std::size_t column = 0; column < size; ++column) {
    columns_[column].clear();
  }
  blocks_.clear();
}

Matrix6& BlockMatrix::at(std::size_t row, std::size_t column) {
  if (row == column) {
    return diagonal_[row];
  }
  std::vector<Entry>& entries = columns_[column];
  const auto entry = std::find_if(entries.begin(), entries.end(),
                                  [row](const Entry& each) { return each.row >= row; });
  if (entry != entries.end() && entry->row == row) {
    return blocks_[entry->block];
  }
  entries.insert(entry, {row, blocks_.size()});
  return blocks_.emplace_back(Matrix6::Zero());
}

void BlockMatrix::factorise() {
  for (std::size_t column = 0; column < size_; ++column) {
    Matrix6& factor = diagonal_[column];
    factorise_block(factor);
    const std::vector<Entry>& entries = columns_[column];
    for (std::size_t i = 0; i < entries.size(); ++i) {
      divide(blocks_[entries[i].block], factor);
      for (std::size_t j = 0; j <= i; ++j) {
        Matrix6& target = at(entries[i].row, entries[j].row);
        target.noalias() -= blocks_[entries[i].block] * blocks_[entries[j].block].transpose();
      }
    }
    Matrix6 inverse = Matrix6::Identity();
    divide(inverse, factor);
    factor = inverse;
  }
}

void BlockMatrix::solve(std::span<Vector6> vector) const {
  for (std::size_t column = 0; column < size_; ++column) {
    const Vector6 solved = diagonal_[column].transpose() * vector[column];
    vector[column] = solved;
    for (const Entry& entry : columns_[column]) {
      vector[entry.row].noalias() -= blocks_[entry.block] * solved;
    }
  }
  for (std::size_t column = size_; column-- > 0;) {
    Vector6 left = vector[column];
    for (const Entry& entry : columns_[column]) {
      left.noalias() -= blocks_[entry.block].transpose() * vector[entry.row];
    }
    vector[column].noalias() = diagonal_[column] * left;
  }
}

}  // namespace prehend
