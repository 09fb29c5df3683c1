#pragma once

#include "prehend/refine.hpp"
#include "session/run_options.hpp"

namespace prehend {

struct RefineCommandOptions {
  RunOptions run;
  /// Or a folder of them.
  std::filesystem::path recording;
  std::optional<std::filesystem::path> follow;
  std::filesystem::path output;
  double distance = RefineOptions{}.distance;
  double angle = RefineOptions{}.angle;
  double budget = RefineOptions{}.budget;
};

void run_refine(const RefineCommandOptions& options);
void refine_folder(const RefineCommandOptions& options);

}  // namespace prehend
