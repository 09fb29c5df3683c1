#pragma once

#include "session/run_options.hpp"

namespace prehend {

struct ReplayOptions {
  RunOptions run;
  std::filesystem::path recording;
  std::optional<std::filesystem::path> export_file;
  std::optional<std::filesystem::path> movie;
  std::optional<std::filesystem::path> sound;
  bool window = false;
  bool is_paused = false;
  bool omits_contact_map = false;
  bool traces_contacts = false;
};

void run_replay(const ReplayOptions& options);

}  // namespace prehend
