#include <cstdlib>

#include "glove/parser.hpp"

namespace prehend {
namespace {

std::unique_ptr<GloveParser> parser_named(std::string_view name) {
  for (const Protocol& protocol : glove_protocols()) {
    if (protocol.name == name) {
      return protocol.make_parser({});
    }
  }
  return name == "5dt-usb" ? make_5dt_usb_parser(0) : nullptr;
}

bool is_sound(const GloveReading& reading) {
  return std::all_of(reading.values.begin(), reading.values.end(),
                     [](auto& value) { return !value || (*value >= 0.0 && *value <= 65'536.0); }) &&
         std::all_of(reading.rotations.begin(), reading.rotations.end(),
                     [](auto& turn) { return !turn || std::abs(glm::length(*turn) - 1.0) < 1e-9; });
}

}  // namespace
}  // namespace prehend

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* name = std::getenv("PREHEND_PROTOCOL");
  const auto parser = prehend::parser_named(name != nullptr ? name : "");
  if (!parser) {
    std::abort();
  }
  std::vector<prehend::GloveReading> readings;
  const prehend::Bytes bytes{data, size};
  for (const prehend::Bytes piece : {bytes, bytes.first(size / 3), bytes.subspan(size / 3)}) {
    parser->feed(piece, readings);
    static_cast<void>(parser->answer(prehend::free_fingers));
  }
  if (!std::all_of(readings.begin(), readings.end(), prehend::is_sound)) {
    std::abort();
  }
  return 0;
}
