#include "io/gltf_document.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstring>

#include "io/text_file.hpp"

namespace prehend {
namespace {

using Json = nlohmann::json;
using Bytes = std::span<const std::uint8_t>;

constexpr std::size_t most_elements = 20'000'000;

template <typename Number>
Number number_at(Bytes bytes, std::size_t offset) {
  if (offset > bytes.size() || bytes.size() - offset < sizeof(Number)) {
    throw InputError{"its data ends too soon"};
  }
  Number number;
  std::memcpy(&number, &bytes[offset], sizeof number);
  return number;
}

template <typename Number>
double component(Bytes bytes, std::size_t offset, bool is_normalised) {
  const auto value = static_cast<double>(number_at<Number>(bytes, offset));
  if (!std::isfinite(value)) {
    throw InputError{"a number in it is infinite or not a number"};
  }
  return is_normalised && std::is_integral_v<Number>
             ? std::max(value / std::numeric_limits<Number>::max(), -1.0)
             : value;
}

std::pair<std::size_t, double (*)(Bytes, std::size_t, bool)> component_type(int code) {
  switch (code) {
    case 5120:
      return {1, component<std::int8_t>};
    case 5121:
      return {1, component<std::uint8_t>};
    case 5122:
      return {2, component<std::int16_t>};
    case 5123:
      return {2, component<std::uint16_t>};
    case 5125:
      return {4, component<std::uint32_t>};
    case 5126:
      return {4, component<float>};
    default:
      throw InputError{fmt::format("{} is not a component type", code)};
  }
}

std::vector<std::uint8_t> from_base64(std::string_view text) {
  constexpr std::string_view letters =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::vector<std::uint8_t> bytes;
  std::size_t bits = 0;
  unsigned count = 0;
  for (const char letter : text) {
    if (const std::size_t value = letters.find(letter); value != std::string_view::npos) {
      bits = bits << 6U | value;
      if (count += 6; count >= 8) {
        count -= 8;
        bytes.push_back(static_cast<std::uint8_t>(bits >> count));
      }
    }
  }
  return bytes;
}

std::string unescaped(std::string_view uri) {
  std::string path;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    unsigned code = 0;
    const bool is_escape =
        uri[i] == '%' && i + 2 < uri.size() &&
        std::from_chars(&uri[i + 1], &uri[i + 1] + 2, code, 16).ptr == &uri[i + 1] + 2;
    path += is_escape ? static_cast<char>(code) : uri[i] == '\\' ? '/' : uri[i];
    i += is_escape ? 2 : 0;
  }
  return path;
}

Bytes part_of(Bytes bytes, std::size_t offset, std::size_t size) {
  if (offset > bytes.size() || size > bytes.size() - offset) {
    throw InputError{"its data ends too soon"};
  }
  return bytes.subspan(offset, size);
}

}  // namespace

GltfDocument::GltfDocument(const std::filesystem::path& file) : folder_{file.parent_path()} {
  const std::vector<std::uint8_t> bytes = read_bytes(file);
  Bytes text = bytes;
  Bytes binary;
  if (constexpr std::uint32_t magic = 0x46546C67;
      bytes.size() >= 4 && number_at<std::uint32_t>(bytes, 0) == magic) {
    text = part_of(bytes, 20, number_at<std::uint32_t>(bytes, 12));
    if (const std::size_t next = 20 + text.size(); next + 8 <= bytes.size()) {
      binary = part_of(bytes, next + 8, number_at<std::uint32_t>(bytes, next));
    }
  }
  json_ = Json::parse(text.begin(), text.end());
  for (const Json& buffer : list("buffers")) {
    buffers_.push_back(buffer.contains("uri") ? bytes_of(buffer)
                                              : std::vector(binary.begin(), binary.end()));
  }
}

const Json& GltfDocument::list(const char* name) const {
  static const Json none = Json::array();
  return json_.contains(name) && json_[name].is_array() ? json_[name] : none;
}

std::vector<std::uint8_t> GltfDocument::bytes_of(const Json& holder) const {
  if (!holder.contains("uri")) {
    const Bytes bytes = view(holder.at("bufferView"));
    return {bytes.begin(), bytes.end()};
  }
  const std::string_view uri = holder["uri"].get_ref<const std::string&>();
  return uri.starts_with("data:") ? from_base64(uri.substr(uri.find(',') + 1))
                                  : read_bytes(folder_ / unescaped(uri));
}

Bytes GltfDocument::view(const Json& number) const {
  const Json& entry = list("bufferViews").at(number.get<std::size_t>());
  return part_of(buffers_.at(entry.at("buffer")), entry.value("byteOffset", std::size_t{0}),
                 entry.at("byteLength"));
}

std::vector<double> GltfDocument::read(const Json& source, int type, std::size_t count,
                                       std::size_t width, bool is_normalised) const {
  if (count > most_elements) {
    throw InputError{fmt::format("a list in it has over {} elements", most_elements)};
  }
  if (!source.contains("bufferView")) {
    return std::vector<double>(count * width);
  }
  const auto [size, read_component] = component_type(type);
  const Bytes bytes = view(source["bufferView"]);
  const std::size_t stride =
      std::max(list("bufferViews")[source["bufferView"].get<std::size_t>()].value("byteStride",
                                                                                  std::size_t{0}),
               size * width);
  const std::size_t start = source.value("byteOffset", std::size_t{0});
  std::vector<double> values;
  for (std::size_t i = 0; i < count * width; ++i) {
    values.push_back(
        read_component(bytes, start + i / width * stride + i % width * size, is_normalised));
  }
  return values;
}

std::vector<double> GltfDocument::numbers(const Json& accessor, std::size_t width) const {
  const Json& entry = list("accessors").at(accessor.get<std::size_t>());
  const bool is_normalised = entry.value("normalized", false);
  std::vector<double> values =
      read(entry, entry.at("componentType"), entry.at("count"), width, is_normalised);
  if (entry.contains("sparse")) {
    const Json& sparse = entry["sparse"];
    const std::vector<double> places =
        read(sparse.at("indices"), sparse.at("indices").at("componentType"), sparse.at("count"), 1,
             false);
    const std::vector<double> changed =
        read(sparse.at("values"), entry["componentType"], places.size(), width, is_normalised);
    for (std::size_t i = 0; i < changed.size(); ++i) {
      values.at(static_cast<std::size_t>(std::clamp(places[i / width], 0.0, 1e9)) * width +
                i % width) = changed[i];
    }
  }
  return values;
}

std::vector<glm::dvec4> GltfDocument::vectors(const Json& accessor, std::size_t width) const {
  const std::vector<double> values = numbers(accessor, width);
  std::vector<glm::dvec4> elements(values.size() / width, glm::dvec4{0.0});
  for (std::size_t i = 0; i < values.size(); ++i) {
    elements[i / width][static_cast<int>(i % width)] = values[i];
  }
  return elements;
}

}  // namespace prehend
