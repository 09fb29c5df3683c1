#pragma once

#include "collision/distance.hpp"

namespace prehend {

/// Remembers where the searches between pairs of shapes ended, for those that meet again and again.
/// Pairs may displace each other, which costs only time.
class SearchHints {
 public:
  /// For the pair that `key` stands for.
  SearchHint& of(std::uint64_t key) {
    Entry& entry = entries_[key * 0x9e3779b97f4a7c15U >> (64U - bits)];
    if (entry.key != key) {
      entry = {key, {}};
    }
    return entry.hint;
  }

 private:
  struct Entry {
    std::uint64_t key = 0;
    SearchHint hint;
  };

  static constexpr unsigned bits = 11;
  std::vector<Entry> entries_ = std::vector<Entry>(1U << bits);
};

}  // namespace prehend
