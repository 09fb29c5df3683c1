#pragma once

#include <filesystem>
#include <glm/ext/vector_double4.hpp>
#include <nlohmann/json.hpp>
#include <span>

namespace prehend {

/// A glTF 2 file's JSON and its binary data. Faults throw `InputError` without the file's name, or
/// one of nlohmann's exceptions.
class GltfDocument {
 public:
  explicit GltfDocument(const std::filesystem::path& file);

  /// The top-level list of that name, which is empty if it is absent.
  [[nodiscard]] const nlohmann::json& list(const char* name) const;
  [[nodiscard]] const nlohmann::json& json() const { return json_; }

  /// An accessor's elements, `width` numbers each, with sparse values in place.
  [[nodiscard]] std::vector<double> numbers(const nlohmann::json& accessor,
                                            std::size_t width) const;
  /// The same for elements of up to four numbers. The rest are zero.
  [[nodiscard]] std::vector<glm::dvec4> vectors(const nlohmann::json& accessor,
                                                std::size_t width) const;
  /// Of an image or a buffer.
  [[nodiscard]] std::vector<std::uint8_t> bytes_of(const nlohmann::json& holder) const;

 private:
  [[nodiscard]] std::span<const std::uint8_t> view(const nlohmann::json& number) const;
  /// `source` names a buffer view and an offset.
  [[nodiscard]] std::vector<double> read(const nlohmann::json& source, int type, std::size_t count,
                                         std::size_t width, bool is_normalised) const;

  std::filesystem::path folder_;
  nlohmann::json json_;
  std::vector<std::vector<std::uint8_t>> buffers_;
};

}  // namespace prehend
