#pragma once

#include <filesystem>
#include <fstream>
#include <string_view>

namespace prehend {

/// Writes beside its destination, and replaces that only on `commit`, so a failure leaves an
/// existing file as it was. A device or a pipe is written directly.
class OutputFile {
 public:
  /// Throws `InputError` if the file cannot be made.
  explicit OutputFile(std::filesystem::path destination);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// These throw `Unavailable` if the disk is full.
  void write(std::string_view bytes);
  /// Replaces the destination with what has been written. Anything written later is added to it.
  void commit();
  /// After `commit`, writes over the first bytes. Those of a device or a pipe stay as they are.
  void rewrite_start(std::string_view bytes);

 private:
  void check() const;

  std::filesystem::path destination_;
  /// Empty once committed, or when writing directly.
  std::filesystem::path partial_;
  std::ofstream stream_;
};

/// Replaces the file, and makes its folder if it must.
void save_text(const std::filesystem::path& file, std::string_view text);

/// Where Prehend's settings and caches belong on this platform. The folder may not exist yet.
std::filesystem::path settings_folder();
std::filesystem::path cache_folder();

}  // namespace prehend
