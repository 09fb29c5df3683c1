#pragma once

#include "files/output_file.hpp"
#include "files/text_file.hpp"
#include "hand/side.hpp"
#include "io/change_json.hpp"

namespace prehend {

/// Reads a recording a frame at a time. Throws `InputError`.
class RecordingReader {
 public:
  /// Seconds from the first frame to the last.
  static constexpr double longest_span = 24.0 * 3600.0;

  explicit RecordingReader(const std::filesystem::path& file);

  /// Empty space and the default settings, unless the recording says more.
  [[nodiscard]] const RunStart& start() const { return start_; }
  [[nodiscard]] bool has_start() const { return has_start_; }

  /// None after the last frame. A recording has at least one.
  std::optional<InputFrame> next();
  /// What came just before the frame that `next` last gave.
  [[nodiscard]] const std::vector<Change>& changes() const { return changes_; }
  /// Of that frame, from 1.
  [[nodiscard]] std::size_t line() const { return lines_.line_number(); }
  [[nodiscard]] InputError error(std::string_view cause) const { return lines_.error(cause); }
  /// Empty, unless the last line turned out to be cut off.
  [[nodiscard]] const std::string& warning() const { return warning_; }

 private:
  bool next_line();

  LineReader lines_;
  std::filesystem::path folder_;
  RunStart start_;
  bool has_start_ = false;
  std::string line_;
  std::vector<Change> changes_;
  std::string warning_;
  std::optional<double> first_time_;
  double last_time_ = 0.0;
};

/// All the frames that are left. Throws `InputError` if one has changes.
std::vector<InputFrame> read_hands(RecordingReader& reader);

/// Records a live run. The file is in its place, a whole line at a time, from the first frame on.
class RecordingWriter {
 public:
  /// Reads the start's files, for their checksums. Throws `InputError`.
  RecordingWriter(const std::filesystem::path& file, RunStart start);

  /// It is written with the next frame.
  void add(const Change& change);
  /// Throws `Unavailable` if the disk is full.
  void add(const InputFrame& frame);

 private:
  OutputFile output_;
  std::filesystem::path folder_;
  std::string start_;
  std::vector<std::string> changes_;
  /// That the header has; 0 until it is written.
  int version_ = 0;
};

/// These end with a line break, and are of hands alone. Numbers are written so that they read back
/// to the bit.
std::string recording_header();
/// For that file. It reads the start's files, for their checksums.
std::string recording_header(const RunStart& start, const std::filesystem::path& file);
std::string recording_line(const InputFrame& frame);

/// Python writes NaN and Infinity, which JSON lacks. Each that is not within a string becomes null.
std::string with_nulls(std::string line);

}  // namespace prehend
