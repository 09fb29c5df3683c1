#include "session/model_loader.hpp"

#include "io/table_scene.hpp"
#include "prehend/error.hpp"

namespace prehend {

ModelLoader::Outcome ModelLoader::load(const std::filesystem::path& file) {
  Outcome outcome;
  const LoadListener listener{
      [this](std::string_view /*name*/, double done) {
        if (is_abandoned_) {
          throw Unavailable{"the window was closed"};
        }
        done_ = done;
      },
      [&outcome](std::string_view message) { outcome.messages.emplace_back(message); }};
  try {
    outcome.file = reference_to(file);
    outcome.object = handy_object(file, listener);
  } catch (const std::exception& failure) {
    outcome.messages.emplace_back(failure.what());
  }
  return outcome;
}

std::optional<ModelLoader::Outcome> ModelLoader::poll() {
  if (!loading_.valid() && !waiting_.empty()) {
    done_ = 0.0;
    loading_ = std::async(std::launch::async, &ModelLoader::load, this, waiting_.front());
  }
  if (!loading_.valid() ||
      loading_.wait_for(std::chrono::seconds{0}) != std::future_status::ready) {
    return std::nullopt;
  }
  waiting_.pop_front();
  return loading_.get();
}

std::optional<std::pair<std::string, double>> ModelLoader::progress() const {
  if (waiting_.empty()) {
    return std::nullopt;
  }
  return std::pair{waiting_.front().filename().string(), done_.load()};
}

}  // namespace prehend
