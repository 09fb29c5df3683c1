#include "physics/block_matrix.hpp"

#include <algorithm>

namespace prehend {
namespace {

/// Gauss-Jordan without pivoting, which a positive definite matrix does not need.
void invert(Matrix6& matrix) {
  for (Eigen::Index k = 0; k < 6; ++k) {
    const double scale = 1.0 / matrix(k, k);
    matrix(k, k) = 1.0;
    const Vector6 pivot = matrix.col(k) * scale;
    for (Eigen::Index column = 0; column < 6; ++column) {
      const double factor = matrix(k, column);
      matrix(k, column) = 0.0;
      matrix.col(column) -= factor * pivot;
    }
    matrix.col(k) = pivot;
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
    invert(diagonal_[column]);
    const std::vector<Entry>& entries = columns_[column];
    // From the bottom, so that the entries above each are still those of the matrix.
    for (std::size_t i = entries.size(); i-- > 0;) {
      const Matrix6 lower = blocks_[entries[i].block] * diagonal_[column];
      for (std::size_t j = 0; j <= i; ++j) {
        Matrix6& target = at(entries[i].row, entries[j].row);
        target.noalias() -= lower * blocks_[entries[j].block].transpose();
      }
      blocks_[entries[i].block] = lower;
    }
  }
}

void BlockMatrix::solve(std::span<Vector6> vector) const {
  for (std::size_t column = 0; column < size_; ++column) {
    for (const Entry& entry : columns_[column]) {
      vector[entry.row].noalias() -= blocks_[entry.block] * vector[column];
    }
  }
  for (std::size_t column = size_; column-- > 0;) {
    vector[column] = diagonal_[column] * vector[column];
    for (const Entry& entry : columns_[column]) {
      vector[column].noalias() -= blocks_[entry.block].transpose() * vector[entry.row];
    }
  }
}

}  // namespace prehend
