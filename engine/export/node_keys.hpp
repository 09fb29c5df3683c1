#pragma once

#include "export/gltf_writer.hpp"

namespace prehend {

/// Seconds from a replay's first step.
double time_of_step(std::size_t step);

/// One node's motion through a replay, with no keys while it keeps still. It is given in the order
/// of the steps. glTF cannot hide a node, so one that is not shown has a scale of 0.
class NodeKeys {
 public:
  void add(std::size_t step, const Pose& pose);
  /// It is not shown in the steps that this is not called for.
  void show(std::size_t step, double scale = 1.0);

  /// As it first is.
  [[nodiscard]] LocalPose rest() const;
  [[nodiscard]] bool is_shown_at_first() const { return first_shown_ == 0; }
  /// A node that never moves gets no channel for that, unless it `is_moving_kind`.
  void write(GltfWriter& writer, std::size_t node, std::size_t steps, bool is_moving_kind) const;

 private:
  static void add_key(Channel& channel, std::size_t step, const glm::dvec4& value);

  Channel translation_{.property = Channel::Property::translation};
  Channel rotation_{.property = Channel::Property::rotation};
  Channel scale_{.property = Channel::Property::scale, .curve = Channel::Curve::step};
  std::optional<std::size_t> first_shown_;
  /// The step after the last in which it was shown.
  std::size_t shown_until_ = 0;
  double first_scale_ = 1.0;
};

}  // namespace prehend
