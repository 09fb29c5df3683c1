#include <utility>

#include "input/step_reader.hpp"
#include "prehend/recording.hpp"

namespace prehend {

struct Playback::State {
  StepReader reader;
  ChangeApplier applier{};
  /// With the changes that are still to be made.
  std::optional<RecordedStep> step;
  std::string warning;
};

Playback::Playback(const std::filesystem::path& file)
    : state_{std::make_unique<State>(State{StepReader{file}})} {}
Playback::Playback(Playback&& other) noexcept = default;
Playback& Playback::operator=(Playback&& other) noexcept = default;
Playback::~Playback() = default;

Simulation Playback::first_simulation() const {
  const auto& [scene, settings] = state_->reader.start();
  return Simulation{load_scene(scene, {}), changed({}, settings)};
}

std::optional<InputFrame> Playback::next() {
  std::optional<RecordedStep>& step = state_->step;
  if (step && !step->changes.empty()) {
    state_->warning = "the recording holds changes, such as resets, that were not made";
  }
  step = state_->reader.next();
  return step ? std::optional{step->frame} : std::nullopt;
}

void Playback::make_changes(Simulation& simulation) {
  if (state_->step) {
    RecordedStep step{{}, std::exchange(state_->step->changes, {})};
    state_->reader.make_changes(
        step, [&](Change& change) { state_->applier.apply(change, simulation, {}); });
  }
}

const std::string& Playback::warning() const {
  return state_->warning.empty() ? state_->reader.warning() : state_->warning;
}

}  // namespace prehend
