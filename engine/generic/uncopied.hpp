#pragma once

#include <memory>

namespace prehend {

/// Threads, caches and working memory, which no result depends on and so are no part of their
/// owner's state. A copy of the owner starts without them, and assigning to it keeps its own.
template <typename Value>
class Uncopied {
 public:
  Uncopied() = default;
  Uncopied(const Uncopied& /*other*/) {}
  Uncopied(Uncopied&& other) noexcept = default;
  // NOLINTNEXTLINE(performance-unnecessary-value-param): it serves for both copying and moving.
  Uncopied& operator=(Uncopied /*other*/) noexcept { return *this; }
  ~Uncopied() = default;

  /// It is made when it is first needed.
  Value& get() const { return *(value_ ? value_ : value_ = std::make_shared<Value>()); }
  void reset() { value_.reset(); }

 private:
  mutable std::shared_ptr<Value> value_;
};

}  // namespace prehend
