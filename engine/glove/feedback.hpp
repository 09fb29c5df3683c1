#pragma once

#include "glove/mapping.hpp"
#include "glove/parser.hpp"
#include "physics/world.hpp"

namespace prehend {

/// Where to stop each real finger so that it feels what its virtual one has closed on. A finger
/// whose pads are at no object is free.
FingerStops finger_stops(const World& world, const GloveMapping& mapping,
                         const GloveReading& reading);

}  // namespace prehend
