#pragma once

#include <string>

namespace prehend {

/// On standard error. Where that is no terminal, it gives a line for each tenth.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// From 0 to 1. It never goes back.
  void show(double done);
  /// Makes way for other text, until the next `show`.
  void hide() noexcept;

 private:
  std::string label_;
  bool is_on_terminal_;
  int percent_ = -1;
  std::size_t width_shown_ = 0;
};

}  // namespace prehend
