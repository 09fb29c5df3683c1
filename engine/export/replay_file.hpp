#pragma once

#include "hand_mesh/drawn_skin.hpp"
#include "prehend/simulation.hpp"

namespace prehend {

/// Follows a run, and gives it as one glTF animation: skinned hands, any avatar, and each object.
class ReplayExport {
 public:
  struct Options {
    HandLook hand_look = HandLook::medium;
    bool with_contact_map = true;
  };

  explicit ReplayExport(const Options& options);
  ReplayExport(const ReplayExport&) = delete;
  ReplayExport& operator=(const ReplayExport&) = delete;
  ~ReplayExport();

  /// Call it after each step. `scene` tells apart the scenes that a run goes through, whose objects
  /// may have the same names.
  void add(double time, const Simulation& simulation, std::optional<std::size_t> scene);
  /// Throws `Unavailable` if it is too large for a .glb.
  [[nodiscard]] std::string glb_bytes() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace prehend
