#include "glove/link.hpp"

#include <utility>

#include "prehend/error.hpp"

namespace prehend {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/// How long a glove may send no reading before it is greeted again, at the next baud rate.
constexpr auto patience = 1500ms;

UsbGlove choose_usb_glove(const GloveSpec& spec) {
  std::vector<UsbGlove> gloves = find_usb_gloves();
  std::erase_if(gloves, [&](const UsbGlove& glove) {
    const Side side = glove.product % 2 == 1 ? Side::left : Side::right;
    return spec.address.empty() ? side != spec.side.value_or(side) : glove.path != spec.address;
  });
  if (gloves.empty()) {
    throw Unavailable{"no such 5DT glove is on USB; plug it in, or see 'prehend doctor'"};
  }
  return gloves.front();
}

std::pair<std::unique_ptr<Port>, std::unique_ptr<GloveParser>> connect(const GloveSpec& spec) {
  if (spec.transport == Transport::usb) {
    const UsbGlove glove = choose_usb_glove(spec);
    return {open_usb_port(glove), make_5dt_usb_parser(glove.product)};
  }
  return {spec.transport == Transport::udp ? open_udp_port(spec.address, spec.udp_port)
                                           : open_serial_port(spec.address),
          spec.protocol->make_parser(spec.side)};
}

std::string describe_silence(const GloveSpec& spec, bool has_bytes) {
  if (spec.transport == Transport::udp) {
    return has_bytes ? "messages come, but none with finger bones; switch those on in the sender"
                     : "silent; send VMC to this address and port";
  }
  return has_bytes ? "bytes come, but no readings; check the protocol and the baud rate"
                   : "silent; check that it is switched on, and that this is its port";
}

}  // namespace

GloveLink::GloveLink(GloveSpec spec)
    : spec_{std::move(spec)}, thread_{[this](const std::stop_token& stop) { run(stop); }} {}

std::deque<TimedReading> GloveLink::take_readings() {
  const std::scoped_lock lock{mutex_};
  return std::exchange(waiting_, {});
}

LinkState GloveLink::state() const {
  const std::scoped_lock lock{mutex_};
  return state_;
}

void GloveLink::set_stops(const FingerStops& stops) {
  const std::scoped_lock lock{mutex_};
  stops_ = stops;
}

void GloveLink::set_state(LinkState::Kind kind, std::string description) {
  const std::scoped_lock lock{mutex_};
  state_ = {kind, std::move(description)};
}

FingerStops GloveLink::deliver(std::span<const GloveReading> readings) {
  const Clock::time_point now = Clock::now();
  const std::scoped_lock lock{mutex_};
  for (const GloveReading& reading : readings) {
    if (waiting_.size() == most_waiting) {
      waiting_.pop_front();
    }
    waiting_.push_back({now, reading});
    state_ = {LinkState::Kind::reading, "connected"};
  }
  return stops_;
}

void GloveLink::converse(Port& port, GloveParser& parser, const std::stop_token& stop) {
  const std::vector<unsigned> rates =
      spec_.baud_rate ? std::vector{*spec_.baud_rate} : spec_.protocol->baud_rates;
  std::size_t greetings = 0;
  Clock::time_point deadline = Clock::now();
  bool has_bytes = false;
  std::vector<GloveReading> readings;
  while (!stop.stop_requested()) {
    if (Clock::now() >= deadline) {
      if (greetings > 0) {
        set_state(has_bytes ? LinkState::Kind::garbled : LinkState::Kind::silent,
                  describe_silence(spec_, has_bytes));
      }
      port.set_baud_rate(rates.empty() ? 0 : rates[greetings % rates.size()]);
      port.write(parser.greeting());
      ++greetings;
      has_bytes = false;
      deadline = Clock::now() + patience;
    }
    if (const Bytes bytes = port.read(20ms); !bytes.empty()) {
      readings.clear();
      parser.feed(bytes, readings);
      port.write(parser.answer(deliver(readings)));
      has_bytes = readings.empty();
      deadline = readings.empty() ? deadline : Clock::now() + patience;
    }
  }
  port.write(parser.farewell());
}

void GloveLink::run(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    try {
      const auto [port, parser] = connect(spec_);
      set_state(LinkState::Kind::connecting, "connecting");
      converse(*port, *parser, stop);
    } catch (const std::exception& failure) {
      set_state(LinkState::Kind::absent, failure.what());
      std::unique_lock lock{mutex_};
      std::condition_variable_any{}.wait_for(lock, stop, 250ms, [] { return false; });
    }
  }
}

}  // namespace prehend
