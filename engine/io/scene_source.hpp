#pragma once

#include "io/file_reference.hpp"
#include "prehend/scene.hpp"

namespace prehend {

/// What a run's scene is made from. With no files and no demo it is empty space.
struct SceneSource {
  /// A scene file, or models to stand on a table.
  std::vector<FileReference> files;
  /// Its place in `demo_names`.
  std::optional<std::size_t> demo;
  std::optional<FileReference> hand_model;
  /// Whether the hands get a body even if the scene gives them none.
  bool has_avatar = false;
  std::optional<FileReference> avatar_model;

  [[nodiscard]] bool names_scene() const { return demo || !files.empty(); }
  [[nodiscard]] std::vector<FileReference*> all_files();
};

/// Throws `InputError`.
Scene load_scene(const SceneSource& source, const LoadListener& listener);

}  // namespace prehend
