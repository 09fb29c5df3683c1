#pragma once

#include "commands/refine.hpp"
#include "io/recording.hpp"

namespace prehend {

/// One recording, with all that it is to be refined against.
class RefineJob {
 public:
  /// Reads it all. Flags take the place of what the recording says that it began with. Throws
  /// `InputError`.
  explicit RefineJob(RefineCommandOptions options);

  /// Of all that the result depends on.
  [[nodiscard]] std::string fingerprint() const;
  /// Writes the output, and gives what is to be printed, without its braces. Throws `Unavailable`.
  [[nodiscard]] std::string run(const std::function<void(double)>& progress) const;

 private:
  void warn_if_paths_overrun() const;

  RefineCommandOptions options_;
  std::vector<InputFrame> frames_;
  std::vector<ObjectPath> paths_;
  std::vector<std::filesystem::path> inputs_;
  SimulationSettings settings_;
  Scene scene_;
  std::string header_;
};

}  // namespace prehend
