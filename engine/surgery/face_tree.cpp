#include "surgery/face_tree.hpp"

#include <numeric>

namespace prehend {
namespace {

constexpr std::size_t leaf_size = 16;

/// The share of the weight that is on other bones.
double difference(const VertexWeights& a, const VertexWeights& b) {
  if (a.bones == b.bones) {
    float off = 0.0F;
    for (std::size_t i = 0; i < bones_per_vertex; ++i) {
      off += std::abs(a.weights[i] - b.weights[i]);
    }
    return off / 2.0;
  }
  double shared = 0.0;
  for (std::size_t i = 0; i < bones_per_vertex && a.weights[i] > 0.0F; ++i) {
    for (std::size_t j = 0; j < bones_per_vertex && b.weights[j] > 0.0F; ++j) {
      shared += a.bones[i] == b.bones[j] ? std::min(a.weights[i], b.weights[j]) : 0.0F;
    }
  }
  return 1.0 - shared;
}

void tidy(const SkinnedMesh& skin, std::vector<Index>& faces) {
  std::erase_if(faces, [&](Index face) { return is_removed(skin.mesh.faces[face]); });
  std::sort(faces.begin(), faces.end());
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
}

std::vector<glm::dmat4> bone_matrices(const SkinningJob& pose) {
  std::vector<glm::dmat4> bones;
  bones.reserve(pose.pivots.size());
  for (std::size_t bone = 0; bone < pose.pivots.size(); ++bone) {
    bones.push_back(to_matrix(vertex_transform(pose, {{static_cast<std::uint16_t>(bone)}})));
  }
  return bones;
}

}  // namespace

FaceTree::Patch::Patch(const SkinnedMesh& skin, Index number)
    : face{number},
      bound{centroid(skin.mesh.triangle(skin.mesh.faces[face])), 0.0},
      weights{skin.weights[skin.mesh.faces[face][0]]} {
  for (const Index vertex : skin.mesh.faces[face]) {
    const VertexWeights& own = skin.weights[vertex];
    bound.radius = std::max(bound.radius, glm::distance(bound.centre, skin.mesh.positions[vertex]));
    spread = std::max(spread, difference(own, weights));
    for (std::size_t i = 0; i < bones_per_vertex && own.weights[i] > 0.0F; ++i) {
      if (std::count(bones.begin(), bones.begin() + bone_count, own.bones[i]) == 0) {
        bones[bone_count++] = own.bones[i];
      }
    }
  }
}

void FaceTree::Node::enclose(const Patch& patch) {
  bound.radius =
      std::max(bound.radius, glm::distance(bound.centre, patch.bound.centre) + patch.bound.radius);
  spread =
      spread < 1.0 ? std::max(spread, difference(patch.weights, weights) + patch.spread) : spread;
  for (const std::uint16_t bone : std::span{patch.bones}.first(patch.bone_count)) {
    if (std::find(bones.begin(), bones.end(), bone) == bones.end()) {
      bones.push_back(bone);
    }
  }
}

FaceTree::FaceTree(const SkinnedMesh& skin) : nodes_(1) {
  std::vector<Index> faces(skin.mesh.faces.size());
  std::iota(faces.begin(), faces.end(), 0U);
  build(skin, 0, std::move(faces));
}

void FaceTree::build(const SkinnedMesh& skin, Index node, std::vector<Index> faces) {
  tidy(skin, faces);
  std::vector<Patch> patches;
  patches.reserve(faces.size());
  for (const Index face : faces) {
    patches.emplace_back(skin, face);
  }
  if (!patches.empty()) {
    build(node, patches);
  }
}

void FaceTree::build(Index node, std::span<Patch> patches) {
  Bounds bounds;
  for (const Patch& patch : patches) {
    bounds.add(patch.bound.centre);
  }
  const Vec3 size = bounds.size();
  const int axis = size.x == largest(size) ? 0 : size.y == largest(size) ? 1 : 2;
  const std::size_t half = patches.size() / 2;
  std::nth_element(patches.begin(), patches.begin() + static_cast<std::ptrdiff_t>(half),
                   patches.end(),
                   [&](auto& a, auto& b) { return a.bound.centre[axis] < b.bound.centre[axis]; });
  nodes_[node] = {{bounds.centre(), 0.0}, patches[half].weights};
  for (const Patch& patch : patches) {
    nodes_[node].enclose(patch);
    if (patches.size() <= leaf_size) {
      nodes_[node].faces.push_back(patch.face);
    }
  }
  if (patches.size() > leaf_size) {
    const auto child = static_cast<Index>(nodes_.size());
    nodes_[node].first_child = child;
    nodes_.resize(child + 2);
    build(child, patches.first(half));
    build(child + 1, patches.subspan(half));
  }
}

void FaceTree::insert(const SkinnedMesh& skin, Index face) {
  const Patch patch{skin, face};
  Index node = 0;
  for (nodes_[0].enclose(patch); nodes_[node].first_child != 0; nodes_[node].enclose(patch)) {
    const auto distance = [&](Index each) {
      return length_squared(nodes_[each].bound.centre - patch.bound.centre);
    };
    node = nodes_[node].first_child;
    node += distance(node + 1) < distance(node) ? 1 : 0;
  }
  nodes_[node].faces.push_back(face);
  if (nodes_[node].faces.size() > 8 * leaf_size) {
    build(skin, node, std::move(nodes_[node].faces));
  }
}

// Weight that goes from one bone to another moves a point along at most half a circle between where
// the two would put it.
Sphere FaceTree::posed(const Node& node, const SkinningJob& pose,
                       std::span<const glm::dmat4> bones) {
  const Vec3 centre = vertex_transform(pose, node.weights) * node.bound.centre;
  double scale = 0.0;
  double apart = 0.0;
  for (const std::uint16_t bone : node.bones) {
    const Mat3 linear{bones[bone]};
    const Mat3 squared = glm::transpose(linear) * linear;
    scale = std::max(scale, std::sqrt(largest(glm::abs(squared[0]) + glm::abs(squared[1]) +
                                              glm::abs(squared[2]))));
    const Mat3 turn = linear - Mat3{bones[node.weights.bones[0]]};
    apart = std::max(
        apart, glm::distance(centre, Vec3{bones[bone] * glm::dvec4{node.bound.centre, 1.0}}) +
                   node.bound.radius * std::sqrt(length_squared(turn[0]) + length_squared(turn[1]) +
                                                 length_squared(turn[2])));
  }
  return {centre,
          1.001 * scale * node.bound.radius + std::min(pi * node.spread + 0.1, 2.0) * apart};
}

Sphere FaceTree::bound(const SkinningJob& pose) const {
  return posed(nodes_[0], pose, bone_matrices(pose));
}

std::vector<Index> FaceTree::find(const SkinnedMesh& skin, const SkinningJob& pose,
                                  const std::function<bool(const Sphere&)>& reaches) const {
  const std::vector<glm::dmat4> bones = bone_matrices(pose);
  std::vector<Index> found;
  for (std::vector<Index> pending{0}; !pending.empty();) {
    const Node& node = nodes_[pending.back()];
    pending.pop_back();
    if (reaches(posed(node, pose, bones))) {
      found.insert(found.end(), node.faces.begin(), node.faces.end());
      if (node.first_child != 0) {
        pending.insert(pending.end(), {node.first_child, node.first_child + 1});
      }
    }
  }
  tidy(skin, found);
  return found;
}

}  // namespace prehend
