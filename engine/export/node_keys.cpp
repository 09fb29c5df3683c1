#include "export/node_keys.hpp"

#include "prehend/simulation.hpp"

namespace prehend {
namespace {

/// Metres, or half radians. Less of a change than this gets no key.
constexpr double least_key_change = 1e-6;
/// More in a step is taken for a reset or a teleport.
constexpr double least_jump = 0.15;

/// Half a step early, so that rounding cannot show it as it was in the step before.
void add_scale_key(Channel& channel, std::size_t step, double scale) {
  if (channel.values.empty() || std::abs(channel.values.back().x - scale) > least_key_change) {
    channel.times.push_back(std::max(time_of_step(step) - Simulation::step_time / 2.0, 0.0));
    channel.values.emplace_back(scale);
  }
}

}  // namespace

double time_of_step(std::size_t step) {
  return static_cast<double>(step) * Simulation::step_time;
}

void NodeKeys::add_key(Channel& channel, std::size_t step, const glm::dvec4& value) {
  if (!channel.values.empty()) {
    const glm::dvec4 last = channel.values.back();
    if (glm::distance(last, value) < least_key_change) {
      return;
    }
    if (channel.times.back() < time_of_step(step - 1)) {
      channel.times.push_back(time_of_step(step - 1));
      channel.values.push_back(last);
    }
    // Well between the steps, or the rounding of their times would show a share of it.
    if (glm::distance(last, value) > least_jump) {
      for (const auto& [early, held] : {std::pair{0.6, last}, {0.4, value}}) {
        channel.times.push_back(time_of_step(step) - early * Simulation::step_time);
        channel.values.push_back(held);
      }
    }
  }
  channel.times.push_back(time_of_step(step));
  channel.values.push_back(value);
}

void NodeKeys::add(std::size_t step, const Pose& pose) {
  const Quat turn = glm::normalize(pose.rotation);
  const glm::dvec4 value{turn.x, turn.y, turn.z, turn.w};
  const bool flips = !rotation_.values.empty() && glm::dot(rotation_.values.back(), value) < 0.0;
  add_key(translation_, step, {pose.position, 0.0});
  add_key(rotation_, step, flips ? -value : value);
}

void NodeKeys::show(std::size_t step, double scale) {
  if (!first_shown_) {
    first_shown_ = step;
    first_scale_ = scale;
  }
  if (step > shown_until_) {
    add_scale_key(scale_, shown_until_, 0.0);
  }
  add_scale_key(scale_, step, scale);
  shown_until_ = step + 1;
}

LocalPose NodeKeys::rest() const {
  if (translation_.values.empty()) {
    return {.scale = Vec3{first_scale_}};
  }
  const glm::dvec4& turn = rotation_.values.front();
  return {translation_.values.front(), {turn.w, turn.x, turn.y, turn.z}, Vec3{first_scale_}};
}

void NodeKeys::write(GltfWriter& writer, std::size_t node, std::size_t steps,
                     bool is_moving_kind) const {
  Channel scale = scale_;
  if (first_shown_ && shown_until_ < steps) {
    add_scale_key(scale, shown_until_, 0.0);
  }
  for (Channel channel : {translation_, rotation_, scale}) {
    const bool is_kept = is_moving_kind && channel.property != Channel::Property::scale;
    if (channel.times.size() < (is_kept ? 1U : 2U)) {
      continue;
    }
    // Some programs take a clip's span from any one channel.
    if (channel.times.front() > 0.0) {
      channel.times.insert(channel.times.begin(), 0.0);
      channel.values.insert(channel.values.begin(), glm::dvec4{channel.values.front()});
    }
    if (channel.times.back() < time_of_step(steps - 1)) {
      channel.times.push_back(time_of_step(steps - 1));
      channel.values.push_back(glm::dvec4{channel.values.back()});
    }
    channel.node = node;
    writer.add_channel(channel);
  }
}

}  // namespace prehend
