#include <fmt/format.h>

#include <asio/io_context.hpp>
#include <asio/ip/udp.hpp>
#include <asio/serial_port.hpp>
#include <asio/write.hpp>
#include <tuple>

#include "glove/port.hpp"
#include "glove/port_survey.hpp"
#include "prehend/error.hpp"

namespace prehend {
namespace {

/// Keeps one read under way, and waits for it a little at a time.
class AsioPort : public Port {
 public:
  Bytes read(std::chrono::milliseconds patience) final {
    if (!std::exchange(is_reading_, true)) {
      start_read(asio::buffer(buffer_), [this](const asio::error_code& failure, std::size_t size) {
        is_reading_ = false;
        failure_ = failure;
        size_ = size;
      });
    }
    context_.restart();
    while (is_reading_ && context_.run_one_for(patience) > 0) {
    }
    if (failure_) {
      throw Unavailable{"it was unplugged"};
    }
    return Bytes{buffer_}.first(is_reading_ ? 0 : size_);
  }

 protected:
  using Handler = std::function<void(const asio::error_code&, std::size_t)>;

  virtual void start_read(asio::mutable_buffer buffer, Handler handler) = 0;
  asio::io_context& context() { return context_; }

 private:
  asio::io_context context_{1};
  /// As large as a datagram can be.
  std::array<std::uint8_t, 65'536> buffer_{};
  std::size_t size_ = 0;
  asio::error_code failure_;
  bool is_reading_ = false;
};

class SerialPort final : public AsioPort {
 public:
  explicit SerialPort(const std::string& path) : port_{context()} {
    if (asio::error_code failure; port_.open(path, failure)) {
      throw Unavailable{explain_port_failure(path, failure)};
    }
    // Bluetooth's ports have no line settings.
    asio::error_code ignored;
    std::ignore = port_.set_option(asio::serial_port::stop_bits{}, ignored);
    std::ignore = port_.set_option(asio::serial_port::flow_control{}, ignored);
  }

  void write(const std::string& message) override {
    context().restart();
    if (is_writing_) {
      context().poll();
    }
    if (!message.empty() && !std::exchange(is_writing_, true)) {
      message_ = message;
      asio::async_write(port_, asio::buffer(message_),
                        [this](const asio::error_code&, std::size_t) { is_writing_ = false; });
    }
  }

  void set_baud_rate(unsigned rate) override {
    if (asio::error_code failure; port_.set_option(asio::serial_port::baud_rate{rate}, failure)) {
      throw Unavailable{fmt::format("the port cannot run at {} baud; try 115200", rate)};
    }
  }

 private:
  void start_read(asio::mutable_buffer buffer, Handler handler) override {
    port_.async_read_some(buffer, std::move(handler));
  }

  asio::serial_port port_;
  std::string message_;
  bool is_writing_ = false;
};

class UdpPort final : public AsioPort {
 public:
  UdpPort(const std::string& address, std::uint16_t number) : socket_{context()} {
    const asio::ip::udp::endpoint place{asio::ip::make_address(address), number};
    if (asio::error_code failure;
        socket_.open(place.protocol(), failure) || socket_.bind(place, failure)) {
      throw Unavailable{fmt::format("it cannot listen there ({}); {}", failure.message(),
                                    failure == asio::error::address_in_use
                                        ? "close the other program, or use another port"
                                        : "give an address of this machine, and a port over 1023")};
    }
  }

 private:
  void start_read(asio::mutable_buffer buffer, Handler handler) override {
    socket_.async_receive(buffer, std::move(handler));
  }

  asio::ip::udp::socket socket_;
};

}  // namespace

std::unique_ptr<Port> open_serial_port(const std::string& path) {
  return std::make_unique<SerialPort>(path);
}

std::unique_ptr<Port> open_udp_port(const std::string& address, std::uint16_t number) {
  return std::make_unique<UdpPort>(address, number);
}

bool is_ip_address(const std::string& text) {
  asio::error_code failure;
  asio::ip::make_address(text, failure);
  return !failure;
}

}  // namespace prehend
