#pragma once

#include "grip/controller.hpp"
#include "physics/feelers.hpp"

namespace prehend {

/// One hand's grip, with its senses in this world.
struct Reflexes {
  HandSensor sensor;
  GripController controller;
};

}  // namespace prehend
