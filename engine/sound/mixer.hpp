#pragma once

#include "sound/contact_sounds.hpp"

namespace prehend {

class SoundDevice;

/// Plays a simulation's contacts, each from where it is.
class Mixer {
 public:
  enum class Output { speakers, samples };

  /// Without speakers it is silent. For samples it throws `Unavailable` if it must.
  explicit Mixer(Output output);
  Mixer(const Mixer&) = delete;
  Mixer& operator=(const Mixer&) = delete;
  ~Mixer();

  [[nodiscard]] bool has_device() const { return device_ != nullptr; }
  /// The head looks along its -Z. The volume is from 0 to 1.
  void listen_from(const Pose& head, double volume);
  /// Call it once after each step.
  void play(const Simulation& simulation);
  /// The next of the samples, left and right in turn.
  void render(std::span<float> samples);

 private:
  using RubKey = std::pair<ObjectId, Recipe::Kind>;
  struct Rub {
    unsigned source = 0;
    std::optional<RubKey> key;
    double gain = 0.0;
  };

  unsigned buffer_for(const Recipe& recipe);
  void start(unsigned source, const Sound& sound);
  void play_rubs(std::vector<Sound> sounds);

  std::unique_ptr<SoundDevice> device_;
  ContactSounds contacts_;
  std::map<Recipe, unsigned> buffers_;
  /// Taken in turn, so the oldest strike is the one that is cut short.
  std::array<unsigned, 32> strikes_{};
  std::size_t next_strike_ = 0;
  /// With room for those that are fading.
  std::array<Rub, 2 * StepSounds::most_rubs> rubs_{};
};

}  // namespace prehend
