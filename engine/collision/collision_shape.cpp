#include "collision/collision_shape.hpp"

namespace prehend {

CollisionShape::CollisionShape(std::vector<Convex> pieces) : pieces_{std::move(pieces)} {
  std::vector<Bounds> boxes;
  for (const Convex& piece : pieces_) {
    bounds_.add(boxes.emplace_back(piece.bounds()));
  }
  if (boxes.size() > 8) {
    tree_ = BoxTree{boxes};
  }
}

CollisionShape::CollisionShape(const Mesh& surface) {
  std::vector<Bounds> boxes;
  for (const Face& face : surface.faces) {
    if (const Triangle triangle = surface.triangle(face);
        length_squared(area_vector(triangle)) > 0.0) {
      triangles_.push_back(triangle);
      bounds_.add(boxes.emplace_back(bounds_of(triangle)));
    }
  }
  tree_ = BoxTree{boxes};
}

}  // namespace prehend
