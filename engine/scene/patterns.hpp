#pragma once

#include "mesh/model.hpp"
#include "prehend/scene.hpp"

namespace prehend {

/// The pattern's texture, for the UVs of mesh/primitives.hpp. Its alpha says how much of the
/// object's colour each pixel takes.
Image pattern_image(Pattern pattern);

}  // namespace prehend
