#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "glove/port.hpp"
#include "glove/spec.hpp"

namespace prehend {

struct TimedReading {
  std::chrono::steady_clock::time_point time;
  GloveReading reading;
};

struct LinkState {
  enum class Kind { connecting, absent, silent, garbled, reading };

  Kind kind = Kind::connecting;
  /// For the user, with the cure.
  std::string description = "connecting";
};

/// Reads one port on a thread of its own, and opens it again whenever it has gone. No call waits
/// for the device.
class GloveLink {
 public:
  /// Readings that nobody takes are dropped, the oldest first.
  static constexpr std::size_t most_waiting = 1024;

  explicit GloveLink(GloveSpec spec);

  /// Those that came since the last call, oldest first.
  std::deque<TimedReading> take_readings();
  [[nodiscard]] LinkState state() const;
  void set_stops(const FingerStops& stops);

 private:
  void run(const std::stop_token& stop);
  void converse(Port& port, GloveParser& parser, const std::stop_token& stop);
  /// Returns the stops.
  FingerStops deliver(std::span<const GloveReading> readings);
  void set_state(LinkState::Kind kind, std::string description);

  const GloveSpec spec_;
  mutable std::mutex mutex_;
  std::deque<TimedReading> waiting_;
  LinkState state_;
  FingerStops stops_ = free_fingers;
  std::jthread thread_;
};

}  // namespace prehend
