#include "support/simulated_glove.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <pty.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

namespace prehend {
namespace {

using namespace std::chrono_literals;

sockaddr_in loopback(std::uint16_t port) {
  return {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
}

std::uint16_t free_udp_port() {
  const int probe = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  sockaddr_in address = loopback(0);
  socklen_t size = sizeof address;
  if (bind(probe, reinterpret_cast<sockaddr*>(&address), size) != 0 ||
      getsockname(probe, reinterpret_cast<sockaddr*>(&address), &size) != 0) {
    throw std::runtime_error{"no UDP port is free"};
  }
  close(probe);
  return ntohs(address.sin_port);
}

}  // namespace

SimulatedGlove::SimulatedGlove(GloveModel model, Wearer wearer, std::vector<Side> sides)
    : model_{model},
      wearer_{std::move(wearer)},
      sides_{std::move(sides)},
      udp_port_{model == GloveModel::vmc ? free_udp_port() : std::uint16_t{0}} {
  plug_in();
}

std::string SimulatedGlove::spec() const {
  if (model_ == GloveModel::ultra_usb) {
    return "5dt:usb";
  }
  return protocol_of(model_) + ":" + (udp_port_ != 0 ? std::to_string(udp_port_) : port().string());
}

void SimulatedGlove::plug_in() {
  if (udp_port_ != 0) {
    file_ = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  } else {
    termios raw{};
    cfmakeraw(&raw);
    if (openpty(&file_, &terminal_, nullptr, &raw, nullptr) != 0) {
      throw std::runtime_error{"no pseudo-terminal is free"};
    }
    fcntl(file_, F_SETFL, O_NONBLOCK);
    fcntl(file_, F_SETFD, FD_CLOEXEC);
    fcntl(terminal_, F_SETFD, FD_CLOEXEC);
    std::filesystem::create_symlink(ttyname(terminal_), port());
  }
  may_send_ = model_ > GloveModel::glove_5;
  thread_ = std::jthread{[this](const std::stop_token& stop) { run(stop); }};
}

void SimulatedGlove::unplug() {
  thread_ = {};
  std::filesystem::remove(port());
  close(std::exchange(file_, -1));
  close(std::exchange(terminal_, -1));
}

std::array<int, 5> SimulatedGlove::forces() const {
  const std::scoped_lock lock{mutex_};
  return forces_;
}

void SimulatedGlove::listen() {
  std::array<char, 4096> bytes{};
  heard_.append(bytes.data(), std::max(read(file_, bytes.data(), bytes.size()), ssize_t{0}));
  if (model_ > GloveModel::legacy) {
    may_send_ = may_send_ || heard_.ends_with(model_ == GloveModel::glove_5 ? 'D' : 'S');
    return;
  }
  for (std::size_t end = 0; (end = heard_.find('\n')) != std::string::npos;
       heard_.erase(0, end + 1)) {
    const std::scoped_lock lock{mutex_};
    auto& [a, b, c, d, e] = forces_;
    may_send_ =
        end == 0 || std::sscanf(heard_.c_str(),
                                model_ == GloveModel::alpha ? "A%dB%dC%dD%dE%d" : "%d&%d&%d&%d&%d",
                                &a, &b, &c, &d, &e) == 5;
  }
}

void SimulatedGlove::send(const std::string& packet) const {
  if (udp_port_ != 0) {
    const sockaddr_in address = loopback(udp_port_);
    sendto(file_, packet.data(), packet.size(), 0, reinterpret_cast<const sockaddr*>(&address),
           sizeof address);
    return;
  }
  const std::size_t first = model_ == GloveModel::ultra_usb ? packet.size() : packet.size() / 3;
  if (write(file_, packet.data(), first) > 0) {
    std::this_thread::sleep_for(1ms);
    std::ignore = write(file_, packet.data() + first, packet.size() - first);
  }
}

void SimulatedGlove::run(const std::stop_token& stop) {
  for (; !stop.stop_requested(); std::this_thread::sleep_for(10ms)) {
    listen();
    if (!may_send_) {
      continue;
    }
    may_send_ = model_ > GloveModel::legacy;
    Curls curls = wearer_();
    for (std::size_t digit = 0; digit < curls.size(); ++digit) {
      curls[digit] = std::min(curls[digit], 1.0 - forces()[digit] / 1000.0);
    }
    for (const Side side : sides_) {
      send(glove_packet(model_, side == sides_.front() ? curls : Curls{}, side));
    }
  }
}

}  // namespace prehend
