#pragma once

#include "commands/commands.hpp"
#include "export/gif_file.hpp"
#include "files/output_file.hpp"
#include "input/driven_simulation.hpp"
#include "render/offscreen.hpp"

namespace prehend {

/// Films a simulation as an animated GIF, with no window.
class Movie {
 public:
  Movie(const std::filesystem::path& file, const RunOptions& options);

  /// Call it after each step.
  void film(const DrivenSimulation& run);
  void finish();

 private:
  const RunOptions& options_;
  OutputFile output_;
  Device device_;
  Offscreen screen_;
  GifEncoder encoder_;
  /// It is set at the first step in each scene, and then keeps still.
  std::optional<OrbitCamera> camera_;
  std::optional<std::size_t> scene_;
  std::size_t steps_ = 0;
};

}  // namespace prehend
