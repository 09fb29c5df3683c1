#pragma once

#include "prehend/scene.hpp"

namespace prehend {

/// A coin, a key and a bank card, each lying on y = 0 over the origin, turned so about Y.
std::vector<SceneObject> thin_things(double heading);

}  // namespace prehend
