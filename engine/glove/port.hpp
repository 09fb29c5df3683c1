#pragma once

#include <chrono>
#include <filesystem>

#include "glove/parser.hpp"

namespace prehend {

/// An open serial port, socket or USB device. Opening one throws `Unavailable`, with the cure.
class Port {
 public:
  Port() = default;
  Port(const Port&) = delete;
  Port& operator=(const Port&) = delete;
  virtual ~Port() = default;

  /// What came within the time, until the next call. Throws `Unavailable` if the device has gone.
  virtual Bytes read(std::chrono::milliseconds patience) = 0;
  /// Never waits: what the device is not ready for is dropped, a whole message at a time.
  virtual void write(const std::string& /*message*/) {}
  virtual void set_baud_rate(unsigned /*rate*/) {}
};

std::unique_ptr<Port> open_serial_port(const std::string& path);
std::unique_ptr<Port> open_udp_port(const std::string& address, std::uint16_t number);
bool is_ip_address(const std::string& text);

struct UsbGlove {
  std::string path;
  unsigned product = 0;
};

/// The 5DT gloves that are plugged in.
std::vector<UsbGlove> find_usb_gloves();
std::unique_ptr<Port> open_usb_port(const UsbGlove& glove);

}  // namespace prehend
