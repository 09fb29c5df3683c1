#pragma once

#include "rig/vector_skin.hpp"
#include "scene/character.hpp"
#include "workbench.hpp"

namespace prehend {

/// Plays, poses, keys and saves the scene's characters, and compares the skinning methods on them.
class CharacterPanel {
 public:
  /// Nothing if the scene has no character.
  void show(Workbench& workbench);

  /// The chosen bone, for as long as its controls are open.
  [[nodiscard]] const std::vector<Marker>& markers() const { return markers_; }

 private:
  /// For measuring volumes.
  struct Gauge {
    std::shared_ptr<const LiveSkin> skin;
    std::size_t changes;
    VectorSkin posable;
  };

  void show_methods(Character& character);
  void show_posing(Character& character, const Pose& place);

  std::size_t chosen_ = 0;
  std::size_t bone_ = 0;
  std::optional<Gauge> gauge_;
  std::vector<Marker> markers_;
};

}  // namespace prehend
