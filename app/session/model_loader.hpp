#pragma once

#include <atomic>
#include <deque>
#include <future>

#include "io/file_reference.hpp"
#include "prehend/scene.hpp"

namespace prehend {

/// Loads models one after another, off the frame's thread.
class ModelLoader {
 public:
  struct Outcome {
    /// None if the file could not be loaded.
    std::optional<SceneObject> object;
    FileReference file;
    /// Warnings, or the reason for a failure.
    std::vector<std::string> messages;
  };

  ModelLoader() = default;
  ModelLoader(const ModelLoader&) = delete;
  ModelLoader& operator=(const ModelLoader&) = delete;
  ~ModelLoader() { is_abandoned_ = true; }

  void request(std::filesystem::path file) { waiting_.push_back(std::move(file)); }

  /// Call it every frame. It never waits.
  std::optional<Outcome> poll();

  /// The name of the file that is being loaded, and the fraction done.
  [[nodiscard]] std::optional<std::pair<std::string, double>> progress() const;

 private:
  Outcome load(const std::filesystem::path& file);

  std::deque<std::filesystem::path> waiting_;
  std::atomic<double> done_{0.0};
  std::atomic<bool> is_abandoned_{false};
  /// Last, so that its thread is joined before the rest goes.
  std::future<Outcome> loading_;
};

}  // namespace prehend
