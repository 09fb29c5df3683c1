#pragma once

#include <string>

#include "import/model_file.hpp"

namespace prehend {

/// A file that a recording needs, and does not hold.
struct FileReference {
  std::filesystem::path path;
  /// Where else it may be, once the recording has been moved.
  std::vector<std::filesystem::path> other_places;
  /// Of its bytes when it was recorded; empty if that is not known.
  std::string checksum;
};

/// Absolute, and with no links or dots.
std::filesystem::path folder_of(const std::filesystem::path& file);

/// With its absolute path and its checksum, for which it reads the file.
FileReference reference_to(const std::filesystem::path& file);

/// The place that has the recorded bytes. Failing that it is the first that has a file, and the
/// listener is warned. Throws `InputError` if there are other places and none has one.
std::filesystem::path locate(const FileReference& file, const LoadListener& listener);

}  // namespace prehend
