#pragma once

#include <functional>
#include <mutex>
#include <thread>

#include "support/files.hpp"
#include "support/glove_packets.hpp"

namespace prehend {

/// A glove on a pseudo-terminal or a loopback socket of its own. A serial one sends each packet in
/// two pieces, and a wired one that needs a command to stream waits for it. An OpenGloves one waits
/// for an answer to each line, and its servos hold the fingers at the stops.
class SimulatedGlove {
 public:
  /// What the wearer tries to do. It is called on the glove's thread.
  using Wearer = std::function<Curls()>;

  SimulatedGlove(GloveModel model, Wearer wearer, std::vector<Side> sides = {Side::right});
  SimulatedGlove(const SimulatedGlove&) = delete;
  SimulatedGlove& operator=(const SimulatedGlove&) = delete;
  ~SimulatedGlove() { unplug(); }

  [[nodiscard]] std::string spec() const;
  [[nodiscard]] std::filesystem::path port() const { return scratch_ / "ttyUSB0"; }
  void plug_in();
  void unplug();

  /// The last five forces that it was sent, from 0 to 1000.
  [[nodiscard]] std::array<int, 5> forces() const;

 private:
  void run(const std::stop_token& stop);
  void listen();
  void send(const std::string& packet) const;

  GloveModel model_;
  Wearer wearer_;
  std::vector<Side> sides_;
  Scratch scratch_;
  int file_ = -1;
  int terminal_ = -1;
  std::uint16_t udp_port_ = 0;
  bool may_send_ = false;
  std::string heard_;
  mutable std::mutex mutex_;
  std::array<int, 5> forces_{};
  std::jthread thread_;
};

inline Curls all_at(double curl) {
  return {curl, curl, curl, curl, curl};
}

}  // namespace prehend
