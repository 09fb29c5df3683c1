#include "scene/picker.hpp"

#include "scene/stage.hpp"

namespace prehend {
namespace {

Sphere sphere_around(const Simulation& simulation, std::size_t object) {
  const Bounds& bounds = stage_of(simulation).world().bodies()[object].bounds();
  return {bounds.centre(), glm::length(bounds.size()) / 2.0};
}

}  // namespace

const SphereTree& Picker::tree_of(const Simulation& simulation, std::size_t object) {
  const auto& patients = stage_of(simulation).theatre().patients();
  const LiveSkin* edited =
      patients.contains(object) && !stage_of(simulation).characters().contains(object)
          ? &patients.at(object).skin()
          : nullptr;
  const std::size_t changes = edited != nullptr ? edited->changed_faces.size() : 0;
  auto known = trees_.find(object);
  if (known == trees_.end() || known->second.first != changes) {
    const Mesh mesh =
        edited != nullptr ? weld(edited->mesh) : mesh_of(simulation.scene().objects[object].shape);
    known = trees_.insert_or_assign(object, std::pair{changes, SphereTree{mesh}}).first;
  }
  return known->second.second;
}

std::optional<Picker::Hit> Picker::first_hit(const Simulation& simulation, Segment ray,
                                             std::optional<Motion> only) {
  std::optional<Hit> first;
  const std::vector<SceneObject>& objects = simulation.scene().objects;
  for (std::size_t object = 0; object < objects.size(); ++object) {
    if (objects[object].motion != only.value_or(objects[object].motion) ||
        !intersects(ray, sphere_around(simulation, object))) {
      continue;
    }
    const Pose pose = simulation.object_pose(object);
    const Pose back = inverse(pose);
    if (const auto hit =
            tree_of(simulation, object).first_hit({back * ray.start, back * ray.end})) {
      ray.end = pose * hit->position;
      first = Hit{object, ray.end, pose.rotation * hit->normal};
    }
  }
  return first;
}

std::optional<Picker::Hit> Picker::nearest(const Simulation& simulation, Sphere within) {
  std::optional<Hit> found;
  const std::vector<SceneObject>& objects = simulation.scene().objects;
  for (std::size_t object = 0; object < objects.size(); ++object) {
    if (objects[object].motion == Motion::fixed ||
        !intersects(within, sphere_around(simulation, object))) {
      continue;
    }
    const Pose pose = simulation.object_pose(object);
    const Sphere local{inverse(pose) * within.centre, within.radius};
    if (const auto hit = tree_of(simulation, object).nearest(local)) {
      within.radius = glm::distance(local.centre, hit->position);
      found = Hit{object, pose * hit->position, pose.rotation * hit->normal};
    }
  }
  return found;
}

Bounds extent_in(const Pose& frame, const Simulation& simulation, std::size_t object,
                 std::optional<std::size_t> only_piece) {
  const Body& body = stage_of(simulation).world().bodies()[object];
  const Pose back = inverse(frame);
  Bounds extent;
  for (const Triangle& triangle : body.shape().triangles()) {
    for (const Vec3& corner : triangle) {
      extent.add(back * body.to_world(corner));
    }
  }
  const std::span<const Convex> pieces = body.shape().pieces();
  for (const Convex& piece : only_piece ? pieces.subspan(*only_piece, 1) : pieces) {
    const PlacedConvex placed = body.placed(piece);
    Index vertex = 0;
    for (const Vec3& axis : {unit_x, unit_y, unit_z, -unit_x, -unit_y, -unit_z}) {
      extent.add(back * placed.support(frame.rotation * axis, vertex),
                 placed.shape->largest_radius());
    }
  }
  return extent;
}

}  // namespace prehend
