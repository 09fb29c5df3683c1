#include "commands/refine_job.hpp"

#include <fmt/format.h>

#include "files/utf8_path.hpp"
#include "generic/hash.hpp"
#include "session/console.hpp"
#include "session/run_setup.hpp"

namespace prehend {

RefineJob::RefineJob(RefineCommandOptions options) : options_{std::move(options)} {
  const RunOptions& run = options_.run;
  RecordingReader reader{options_.recording};
  frames_ = read_hands(reader);
  if (!reader.warning().empty()) {
    report("warning", reader.warning());
  }
  SceneSource source = scene_source(run, reader.start().scene);
  if (!options_.follow || !source.names_scene()) {
    throw InputError{options_.follow ? "give the scene with --scene or --demo"
                                     : "give a trace of how the objects moved with --follow"};
  }
  inputs_ = {options_.recording, *options_.follow, run.settings.value_or(options_.recording)};
  for (FileReference* file : source.all_files()) {
    *file = {locate(*file, console_listener())};
    inputs_.push_back(file->path);
  }
  check_outputs({options_.output}, inputs_);
  paths_ = load_object_paths(*options_.follow);
  warn_if_paths_overrun();
  settings_ = replay_settings(run, reader.start().settings).simulation;
  scene_ = load_scene(source, console_listener());
  header_ = reader.has_start()
                ? recording_header({source, difference({}, settings_)}, options_.output)
                : recording_header();
}

void RefineJob::warn_if_paths_overrun() const {
  constexpr double margin = 0.2;
  const double first = frames_.front().time;
  const double last = frames_.back().time;
  for (const auto& [object, poses] : paths_) {
    if (!poses.empty() &&
        (poses.front().time < first - margin || poses.back().time > last + margin)) {
      report("warning",
             fmt::format("{}: the path of '{}' runs from t = {} to {}, but is followed only within "
                         "the recording, from {} to {}; check that both have the same clock",
                         utf8_of(*options_.follow), object, poses.front().time, poses.back().time,
                         first, last));
      return;
    }
  }
}

std::string RefineJob::fingerprint() const {
  const std::string flags =
      fmt::format("{} {} {} {} {} {}", PREHEND_VERSION, options_.distance, options_.angle,
                  options_.budget, options_.run.has_avatar, options_.run.demo.value_or(SIZE_MAX));
  std::uint64_t hash = hash_of(std::as_bytes(std::span{flags}));
  for (const std::filesystem::path& file : inputs_) {
    const std::vector<std::uint8_t> bytes = read_bytes(file);
    hash = hash_of(std::as_bytes(std::span{bytes}), hash);
  }
  for (const SceneObject& object : scene_.objects) {
    const TriangleMesh mesh = triangles_of(object.shape);
    hash = hash_of(std::as_bytes(std::span{mesh.positions}), hash);
  }
  return fmt::format("{:016x}", hash);
}

std::string RefineJob::run(const std::function<void(double)>& progress) const {
  const Refinement found =
      refine_recording(scene_, frames_, paths_,
                       {settings_, options_.distance, options_.angle, options_.budget, progress});
  OutputFile output{options_.output};
  output.write(header_);
  for (const InputFrame& frame : found.frames) {
    output.write(recording_line(frame));
  }
  output.commit();
  return fmt::format(
      R"("object_error_mm": {:.2f}, "object_error_degrees": {:.2f}, "fingertip_change_mm": {:.2f}, "largest_fingertip_change_mm": {:.2f}{})",
      found.object_error / millimetre, found.object_angle, found.fingertip_change / millimetre,
      found.largest_fingertip_change / millimetre,
      found.was_cut_short ? R"(, "cut_short": true)" : "");
}

}  // namespace prehend
