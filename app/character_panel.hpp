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

 private:
  /// For measuring volumes.
  struct Gauge {
    std::shared_ptr<const LiveSkin> skin;
    std::size_t changes;
    VectorSkin posable;
  };

  void show_methods(Character& character);
  void show_posing(Character& character, const Pose& place, Marks& marks);

  std::size_t chosen_ = 0;
  std::size_t bone_ = 0;
  std::optional<Gauge> gauge_;
};

}  // namespace prehend
