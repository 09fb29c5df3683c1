#include "scene/character.hpp"

#include <utility>

namespace prehend {
namespace {

/// Each triangle goes with its first corner's heaviest bone, so that neighbouring hulls meet.
std::vector<std::pair<std::size_t, ConvexHull>> bone_hulls(const SkinnedMesh& skin) {
  std::map<std::size_t, std::vector<Vec3>> points;
  for (const Face& face : skin.mesh.faces) {
    if (!is_removed(face)) {
      const Triangle triangle = skin.mesh.triangle(face);
      std::vector<Vec3>& list = points[skin.weights[face[0]].bones[0]];
      list.insert(list.end(), triangle.begin(), triangle.end());
    }
  }
  const double tolerance = 0.002 * largest(bounds_of(skin.mesh.positions).size());
  std::vector<std::pair<std::size_t, ConvexHull>> hulls;
  hulls.reserve(points.size());
  for (const auto& [bone, list] : points) {
    hulls.emplace_back(bone, simplified_hull(list, tolerance));
  }
  return hulls;
}

}  // namespace

std::shared_ptr<const Model> make_character_model(CharacterDefinition definition) {
  auto model = std::make_shared<Model>();
  const auto& [rig, bind] = definition.model;
  SkinnedMesh at_rest = bind;
  at_rest.mesh = skin(bind.mesh, bind.weights,
                      prepare_skinning(SkinningMethod::lbs, posed_bones(rig, rest_pose(rig))));
  model->parts = parts_of(at_rest);
  model->is_made_of_pieces = true;
  for (auto& [bone, hull] : bone_hulls(at_rest)) {
    model->pieces.push_back(std::move(hull));
  }
  model->mass = mass_properties(surface_of(model->parts), model->pieces);
  model->character = std::make_shared<const CharacterDefinition>(std::move(definition));
  return model;
}

Character::Character(const CharacterDefinition& definition)
    : rig_{definition.model.rig},
      skin_{std::make_shared<LiveSkin>(LiveSkin{definition.model.skin})},
      performance_{definition.performance},
      shape_{std::make_shared<CollisionShape>(std::vector<Convex>{})} {
  const Vec3 size = bounds_of(skin_->mesh.positions).size();
  spacing_ = 1.2 * std::max(size.x, 0.25 * largest(size));
  refit();
  step(0.0);
}

void Character::refit() {
  pieces_.clear();
  std::vector<Convex> pieces;
  for (const auto& [bone, hull] : bone_hulls(*skin_)) {
    pieces.push_back(pieces_.emplace_back(bone, Convex::hull(hull)).second);
  }
  *shape_ = CollisionShape{std::move(pieces)};
  is_refitted_ = true;
}

void Character::place_pieces() {
  shape_->move_pieces([this](std::size_t i, Convex& piece) {
    piece.place(pieces_[i].second, bones_[pieces_[i].first].motion.versor);
  });
}

bool Character::step(double seconds) {
  RigPose pose = rest_pose(rig_);
  if (performance_.animation) {
    const Animation& animation = rig_.animations[*performance_.animation];
    double& time = performance_.time;
    if (performance_.is_playing && (time += seconds) > animation.duration()) {
      time = animation.duration() > 0.0 ? std::fmod(time, animation.duration()) : 0.0;
    }
    pose = sample(rig_, animation, time, performance_.interpolation);
  }
  for (const auto& [node, change] : adjustments_) {
    pose[node].rotation *= Quat{change.turn * degree};
    pose[node].scale *= change.dilation;
  }
  if (!std::exchange(is_refitted_, false) && pose == pose_) {
    return false;
  }
  pose_ = std::move(pose);
  bones_ = posed_bones(rig_, pose_);
  place_pieces();
  return true;
}

void Character::new_animation() {
  std::string name;
  for (int number = 1; name.empty() || std::any_of(rig_.animations.begin(), rig_.animations.end(),
                                                   [&](auto& each) { return each.name == name; });
       ++number) {
    name = "take " + std::to_string(number);
  }
  performance_.animation = rig_.animations.size();
  performance_.time = 0.0;
  performance_.is_playing = false;
  rig_.animations.push_back({name});
}

void Character::make_key() {
  if (const double time = performance_.time; !performance_.animation) {
    new_animation();
    performance_.time = time;
  }
  step(0.0);
  for (const auto& [node, change] : adjustments_) {
    set_key(rig_, rig_.animations[*performance_.animation], node, performance_.time, pose_[node]);
  }
  adjustments_.clear();
  is_refitted_ = true;
}

void Character::resume(const Character& other) {
  rig_.animations = other.rig_.animations;
  performance_ = other.performance_;
}

}  // namespace prehend
