#include "io/file_reference.hpp"

#include <fmt/format.h>

#include "files/text_file.hpp"
#include "files/utf8_path.hpp"
#include "generic/hash.hpp"

namespace prehend {
namespace {

/// Empty for what is not an ordinary file.
std::string file_checksum(const std::filesystem::path& file) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored)) {
    return {};
  }
  const std::vector<std::uint8_t> bytes = read_bytes(file);
  return fmt::format("{:016x}", hash_of(std::as_bytes(std::span{bytes})));
}

}  // namespace

std::filesystem::path folder_of(const std::filesystem::path& file) {
  std::error_code failure;
  const std::filesystem::path given = std::filesystem::absolute(file, failure).parent_path();
  const std::filesystem::path plain = std::filesystem::weakly_canonical(given, failure);
  return failure ? given : plain;
}

FileReference reference_to(const std::filesystem::path& file) {
  return {folder_of(file) / file.filename(), {}, file_checksum(file)};
}

std::filesystem::path locate(const FileReference& file, const LoadListener& listener) {
  if (file.other_places.empty()) {
    return file.path;
  }
  std::vector<std::filesystem::path> places{file.path};
  places.insert(places.end(), file.other_places.begin(), file.other_places.end());
  std::erase_if(places, [](const std::filesystem::path& place) {
    std::error_code ignored;
    return !std::filesystem::is_regular_file(place, ignored);
  });
  if (places.empty()) {
    throw file_error(file.path, 0,
                     "the recording needs this file, which is gone; put it beside the recording");
  }
  for (const std::filesystem::path& place : places) {
    if (file.checksum.empty() || file_checksum(place) == file.checksum) {
      return place;
    }
  }
  listener.warning(utf8_of(places.front()) +
                   " has changed since it was recorded, so the replay may differ");
  return places.front();
}

}  // namespace prehend
