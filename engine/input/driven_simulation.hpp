#pragma once

#include "analysis/contact_map.hpp"
#include "io/changes.hpp"

namespace prehend {

/// A simulation that only frames and changes act on, so that a recording of those holds all that
/// happens to it.
class DrivenSimulation {
 public:
  struct Checkpoint {
    SavedState state;
    ChangeApplier applier;
    ContactMap contact_map;
    std::size_t frames;
  };

  explicit DrivenSimulation(Simulation simulation) : simulation_{std::move(simulation)} {}

  /// As `ChangeApplier::apply`.
  void make(Change& change, const LoadListener& listener);
  /// The first frame only places the hands, so that a trace begins with the scene as it was given.
  void take(const InputFrame& frame);
  /// Adds the last frame's contacts to the map. What starts afresh clears it.
  void map_contacts() { contact_map_.add(simulation_); }
  void clear_contact_map() { contact_map_.clear(); }

  [[nodiscard]] Checkpoint save() const {
    return {simulation_.save(), applier_, contact_map_, frames_};
  }
  void restore(const Checkpoint& checkpoint);

  [[nodiscard]] const Simulation& simulation() const { return simulation_; }
  [[nodiscard]] const ChangeApplier& applier() const { return applier_; }
  [[nodiscard]] const ContactMap& contact_map() const { return contact_map_; }
  /// How many it has taken.
  [[nodiscard]] std::size_t frames() const { return frames_; }

 private:
  Simulation simulation_;
  ChangeApplier applier_;
  ContactMap contact_map_;
  std::size_t frames_ = 0;
};

}  // namespace prehend
