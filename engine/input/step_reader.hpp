#pragma once

#include <deque>

#include "input/frame_pacer.hpp"

namespace prehend {

struct RecordedChange {
  Change change;
  /// Of the recording.
  std::size_t line = 0;
};

/// What one step of a replay is given.
struct RecordedStep {
  InputFrame frame;
  /// These are made first.
  std::vector<RecordedChange> changes;
};

/// Reads a recording of any rate at the simulation's. Throws `InputError`.
class StepReader {
 public:
  explicit StepReader(const std::filesystem::path& file);

  [[nodiscard]] const RunStart& start() const { return reader_.start(); }
  /// None after the last. A change comes with the first step that is not before its frame.
  std::optional<RecordedStep> next();
  /// Gives each of the step's changes to `make`, and puts its line in any `InputError`.
  void make_changes(RecordedStep& step, const std::function<void(Change&)>& make) const;
  [[nodiscard]] const std::string& warning() const { return reader_.warning(); }

 private:
  std::filesystem::path file_;
  RecordingReader reader_;
  std::optional<InputFrame> unread_;
  FramePacer pacer_;
  /// Each with its frame's time.
  std::deque<std::pair<double, RecordedChange>> waiting_;
};

}  // namespace prehend
