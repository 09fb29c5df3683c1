#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>
#include <optional>
#include <string>

namespace prehend {

/// What came of refining one recording of a folder.
struct JournalEntry {
  std::string recording;
  /// A fingerprint of all that went into it.
  std::string inputs;
  bool is_refined = false;
  /// Of the line that was printed.
  std::string fields;
};

/// Lets a folder's refining go on after it was killed. Threads may share it.
class RefineJournal {
 public:
  /// Reads it, or makes it with its folder. Throws `InputError`.
  explicit RefineJournal(std::filesystem::path file);

  /// Among those that it was opened with.
  [[nodiscard]] std::optional<JournalEntry> find(const std::string& recording) const;
  /// It is in the file when this returns. Throws `Unavailable`.
  void add(const JournalEntry& entry);

 private:
  void read();

  std::filesystem::path file_;
  std::map<std::string, JournalEntry> entries_;
  std::mutex mutex_;
  std::ofstream stream_;
};

}  // namespace prehend
