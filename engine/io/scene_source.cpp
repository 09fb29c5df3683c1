#include "io/scene_source.hpp"

#include "files/utf8_path.hpp"
#include "import/avatar_file.hpp"
#include "import/hand_file.hpp"
#include "io/scene_file.hpp"
#include "io/table_scene.hpp"

namespace prehend {

std::vector<FileReference*> SceneSource::all_files() {
  std::vector<FileReference*> all(files.size());
  std::transform(files.begin(), files.end(), all.begin(), [](auto& each) { return &each; });
  for (std::optional<FileReference>* model : {&hand_model, &avatar_model}) {
    if (*model) {
      all.push_back(&**model);
    }
  }
  return all;
}

Scene load_scene(const SceneSource& source, const LoadListener& listener) {
  const auto hand =
      source.hand_model ? load_hand_model(locate(*source.hand_model, listener), listener) : nullptr;
  std::vector<std::filesystem::path> files(source.files.size());
  std::transform(source.files.begin(), source.files.end(), files.begin(),
                 [&](const FileReference& file) { return locate(file, listener); });
  Scene scene;
  if (files.size() == 1 && lower_case(utf8_of(files.front().extension())) == ".toml") {
    scene = load_scene(files.front(), listener);
  } else if (!files.empty()) {
    scene = models_on_table(files, listener);
  } else if (source.demo) {
    scene = demo_scene(*source.demo, listener);
  }
  scene.hand_model = hand;
  if (source.avatar_model || (source.has_avatar && !scene.avatar)) {
    scene.avatar =
        load_avatar(source.avatar_model ? locate(*source.avatar_model, listener) : "", listener);
  }
  return scene;
}

}  // namespace prehend
