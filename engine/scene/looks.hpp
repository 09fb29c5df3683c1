#pragma once

#include "mesh/model.hpp"
#include "prehend/scene.hpp"

#include "rig/rig.hpp"
#include "surgery/patient.hpp"

namespace prehend {

/// Linear light: the object's own, or else its material's.
glm::vec3 color_of(const SceneObject& object);
float shininess_of(Material material);

/// The object as it is drawn, with its colour and pattern in its finishes.
std::vector<ModelPart> parts_of(const SceneObject& object);

/// For caps and walls: flesh in what is rigged, and otherwise a paler shade of the outside.
Finish inside_finish(const Finish& outside, bool is_rigged);

/// A copy of the skin, ready to be edited, with the inside that suits the rig.
Patient patient_of(const Rig& rig, const SkinnedMesh& skin);

}  // namespace prehend
