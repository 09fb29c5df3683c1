#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "prehend/error.hpp"
#include "text/words.hpp"

namespace prehend {

/// "FILE:LINE: CAUSE", or "FILE: CAUSE" for line 0.
InputError file_error(const std::filesystem::path& file, std::size_t line, std::string_view cause);

/// Opens a file for reading bytes, or throws `InputError` with the reason.
std::ifstream open_input(const std::filesystem::path& file);

std::vector<std::uint8_t> read_bytes(const std::filesystem::path& file);

/// Reads a text file a line at a time as UTF-8, however it was saved: UTF-8 or UTF-16, with or
/// without a byte-order mark, and with any line ending.
class LineReader {
 public:
  static constexpr std::size_t longest_line = 1U << 20U;

  explicit LineReader(std::filesystem::path file);

  /// False at the end of the file.
  bool next(std::string& line);

  /// Whether the last line that `next` gave had a line ending.
  [[nodiscard]] bool line_was_ended() const { return line_was_ended_; }
  /// Of that line, from 1.
  [[nodiscard]] std::size_t line_number() const { return line_number_; }
  /// An error at the last line that `next` gave.
  [[nodiscard]] InputError error(std::string_view cause) const;

 private:
  enum class Encoding { utf8, utf16_little, utf16_big };

  std::optional<unsigned> next_byte();
  std::optional<unsigned> next_unit();
  void append_utf16(unsigned unit, std::string& line);

  std::filesystem::path file_;
  std::ifstream stream_;
  /// Bytes that were read to tell the encoding, and are text.
  std::string unread_;
  Encoding encoding_ = Encoding::utf8;
  std::size_t line_number_ = 0;
  bool follows_return_ = false;
  bool line_was_ended_ = false;
};

/// The whole of a small text file, with lines ended by '\n'.
std::string read_text(const std::filesystem::path& file);

}  // namespace prehend
