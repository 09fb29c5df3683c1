#include "commands/progress_bar.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iomanip>
#include <iostream>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace prehend {

ProgressBar::ProgressBar(std::string label)
    : label_{std::move(label)}, is_on_terminal_{isatty(2) != 0} {}

ProgressBar::~ProgressBar() {
  hide();
}

void ProgressBar::show(double done) {
  constexpr int cells = 20;
  const int stride = is_on_terminal_ ? 1 : 10;
  const int percent = std::clamp(static_cast<int>(done * 100.0) / stride * stride, 0, 100);
  if (percent <= percent_ && (!is_on_terminal_ || width_shown_ > 0)) {
    return;
  }
  percent_ = std::max(percent_, percent);
  const std::string text = fmt::format(
      "prehend: {} [{:<{}}] {:3}%", label_,
      std::string(static_cast<std::size_t>(percent_ * cells / 100), '#'), cells, percent_);
  std::cerr << (is_on_terminal_ ? '\r' + text : text + '\n');
  width_shown_ = is_on_terminal_ ? text.size() : 0;
}

void ProgressBar::hide() noexcept {
  if (width_shown_ > 0) {
    std::cerr << '\r' << std::setw(static_cast<int>(width_shown_)) << "" << '\r';
    width_shown_ = 0;
  }
}

}  // namespace prehend
