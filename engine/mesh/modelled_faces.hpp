#pragma once

#include "mesh/face_links.hpp"

namespace prehend {

/// For each face, whether it was modelled, so that its every hollow is meant, or scanned, so that
/// shallow ones are noise. Modelling leaves faces that lie in one plane with a neighbour, or that
/// have the shape of another; scanning does so only by chance.
std::vector<bool> find_modelled_faces(const Mesh& mesh, const FaceLinks& links);

/// The angle by which the surface turns at the edge: positive in a valley, negative on a ridge.
double fold_angle(const Mesh& mesh, const FaceLink& edge);

}  // namespace prehend
