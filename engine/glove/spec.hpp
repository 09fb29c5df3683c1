#pragma once

#include <filesystem>

#include "glove/parser.hpp"

namespace prehend {

/// PROTOCOL:ADDRESS[,OPTION=VALUE...], as docs/gloves.md describes it.
struct GloveSpec {
  const Protocol* protocol = nullptr;
  Transport transport = Transport::serial;
  /// A serial port, an IP address to listen on, or a USB device's path; empty for any USB glove.
  std::string address;
  std::uint16_t udp_port = 0;
  std::optional<Side> side;
  std::optional<unsigned> baud_rate;
  std::optional<SensorRange> range;
  std::optional<std::filesystem::path> calibration;
  bool has_feedback = true;

  /// Without the options.
  [[nodiscard]] std::string name() const;
};

/// Throws `InputError`.
GloveSpec parse_glove_spec(std::string_view text);

}  // namespace prehend
