#include "commands/movie.hpp"

#include <utility>

#include "session/run_setup.hpp"

namespace prehend {

Movie::Movie(const std::filesystem::path& file, const RunOptions& options)
    : options_{options},
      output_{file},
      device_{device_request(options)},
      screen_{device_, {options.size[0], options.size[1]}, flagged_preferences(options).quality} {}

void Movie::film(const DrivenSimulation& run) {
  const Simulation& simulation = run.simulation();
  constexpr std::size_t steps_a_frame = 5;
  if (steps_++ % steps_a_frame == 0) {
    if (std::exchange(scene_, run.applier().scene()) != run.applier().scene() || !camera_) {
      camera_ = first_camera(simulation, options_);
    }
    output_.write(
        encoder_.add(screen_.draw(simulation.scene(), capture(simulation, options_.show_contacts),
                                  *camera_, view_options_of(flagged_preferences(options_), run)),
                     steps_a_frame * Simulation::step_time));
  }
}

void Movie::finish() {
  output_.write(GifEncoder::finish());
  output_.commit();
}

}  // namespace prehend
