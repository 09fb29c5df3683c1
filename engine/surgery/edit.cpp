#include "surgery/edit.hpp"

#include <glm/matrix.hpp>
#include <utility>

namespace prehend {
namespace {

void add_influences(const VertexWeights& weights, double share,
                    std::vector<Influence>& influences) {
  for (std::size_t i = 0; i < bones_per_vertex && weights.weights[i] > 0.0F; ++i) {
    const auto known = std::find_if(influences.begin(), influences.end(),
                                    [&](auto& each) { return each.bone == weights.bones[i]; });
    (known != influences.end() ? *known : influences.emplace_back(Influence{weights.bones[i], 0.0}))
        .weight += share * weights.weights[i];
  }
}

}  // namespace

Index Edit::spot_of(Index site) {
  const auto [entry, is_first] = spots_of_sites_.try_emplace(site, spots_.size());
  if (is_first) {
    spots_.push_back({editable_.posed(site, pose_), editable_.skin().weights[site], site, site,
                      editable_.skin().mesh.positions[site]});
  }
  return entry->second;
}

std::array<Edit::OnFace, 3> Edit::corners_of(Index face) {
  std::array<OnFace, 3> corners{{{0, unit_x}, {0, unit_y}, {0, unit_z}}};
  for (std::size_t i = 0; i < 3; ++i) {
    corners[i].spot = spot_of(editable_.site_of(editable_.skin().mesh.faces[face][i]));
  }
  return corners;
}

Index Edit::add_spot(const Vec3& at, const Face& corners, const Vec3& shares) {
  std::vector<Influence> influences;
  influences.reserve(3 * bones_per_vertex);
  for (int i = 0; i < 3; ++i) {
    add_influences(editable_.skin().weights[corners[i]], shares[i], influences);
  }
  spots_.push_back({at, heaviest_weights(influences, editable_.width_), corners[0]});
  return static_cast<Index>(spots_.size() - 1);
}

Index Edit::add_inner_spot(const Vec3& at, std::span<const Index> around) {
  std::vector<Influence> influences;
  for (const Index spot : around) {
    add_influences(spots_[spot].weights,
                   1.0 / (square(length_squared(spots_[spot].at - at)) + 1e-40), influences);
  }
  spots_.push_back(
      {at, heaviest_weights(influences, editable_.width_), spots_[around.front()].kin});
  return static_cast<Index>(spots_.size() - 1);
}

Index Edit::add_twin(Index spot) {
  unpose(spots_[spot]);
  Spot twin = spots_[spot];
  twin.site.reset();
  spots_.push_back(twin);
  return static_cast<Index>(spots_.size() - 1);
}

void Edit::add_inner_faces(std::span<const Face> spots,
                           const std::function<Vec3(const Vec3&)>& normal_at) {
  for (const Face& face : spots) {
    inner_.emplace_back(
        face, Triangle{normal_at(at(face[0])), normal_at(at(face[1])), normal_at(at(face[2]))});
  }
}

void Edit::unpose(Spot& spot) const {
  if (spot.to_bind) {
    return;
  }
  Transform motion = vertex_transform(pose_, spot.weights);
  if (motion.stretch != Mat3{1.0}) {
    // Summed matrices can collapse to nothing, which the heaviest bone alone does not.
    const Transform heaviest = vertex_transform(pose_, {{spot.weights.bones[0]}});
    motion = glm::determinant(to_matrix(motion)) / glm::determinant(to_matrix(heaviest)) > 1e-3
                 ? motion
                 : heaviest;
  }
  const Transform back = inverse(motion);
  spot.bind = spot.bind.value_or(back * spot.at);
  spot.to_bind = Mat3{to_matrix(back)};
}

Index Edit::vertex_for(Index spot_number, const Vec3& normal, const glm::vec2& uv,
                       const glm::vec4& color) {
  Spot& spot = spots_[spot_number];
  Mesh& mesh = editable_.skin_->mesh;
  const std::size_t first = mesh.positions.size() - elders_.size();
  for (std::optional<Index> known = spot.newest; known; known = elders_[*known - first]) {
    if (length_squared(mesh.normals[*known] - normal) < 1e-10 &&
        glm::distance(mesh.uvs[*known], uv) < 1e-5F &&
        (mesh.colors.empty() || glm::distance(mesh.colors[*known], color) < 1e-3F)) {
      return *known;
    }
  }
  unpose(spot);
  const auto vertex = static_cast<Index>(mesh.positions.size());
  spot.site = spot.site.value_or(vertex);
  elders_.push_back(std::exchange(spot.newest, vertex));
  mesh.positions.push_back(*spot.bind);
  mesh.normals.push_back(normal);
  mesh.uvs.push_back(uv);
  if (!mesh.colors.empty()) {
    mesh.colors.push_back(color);
  }
  editable_.skin_->weights.push_back(spot.weights);
  editable_.origins_.push_back({*spot.site, editable_.origins_[spot.kin].shell});
  return vertex;
}

Index Edit::vertex_for(const Face& parent, const OnFace& corner) {
  const Mesh& mesh = editable_.skin().mesh;
  Vec3 normal{0.0};
  glm::vec2 uv{0.0F};
  glm::vec4 color{0.0F};
  for (int i = 0; i < 3; ++i) {
    if (spots_[corner.spot].site == editable_.site_of(parent[i])) {
      return parent[i];
    }
    normal += corner.shares[i] * mesh.normals[parent[i]];
    uv += static_cast<float>(corner.shares[i]) * mesh.uvs[parent[i]];
    if (!mesh.colors.empty()) {
      color += static_cast<float>(corner.shares[i]) * mesh.colors[parent[i]];
    }
  }
  return vertex_for(corner.spot, direction_or(normal, unit_y), uv, color);
}

std::vector<std::optional<Index>> Edit::commit() {
  LiveSkin& skin = *editable_.skin_;
  std::vector<std::pair<Face, std::uint16_t>> faces;
  faces.reserve(remnants_.size());
  for (const auto& [parent, finish, corners] : remnants_) {
    faces.emplace_back(Face{vertex_for(parent, corners[0]), vertex_for(parent, corners[1]),
                            vertex_for(parent, corners[2])},
                       finish);
  }
  for (const auto& [spots, normals] : inner_) {
    Face face{};
    for (std::size_t i = 0; i < 3; ++i) {
      Spot& spot = spots_[spots[i]];
      unpose(spot);
      // Projected along the normal, for whoever gives the inside a texture.
      const Vec2 uv = PlaneFrame{normals[i]}(spot.at) / editable_.extent();
      face[i] = vertex_for(spots[i], direction_or(*spot.to_bind * normals[i], unit_y), uv,
                           glm::vec4{1.0F});
    }
    faces.emplace_back(face, editable_.inside_);
  }
  editable_.remove(removed_);
  for (const auto& [face, finish] : faces) {
    const auto number = static_cast<Index>(skin.mesh.faces.size());
    skin.mesh.faces.emplace_back();
    skin.face_finishes.push_back(finish);
    editable_.set_face(number, face);
    editable_.history_.back().added.push_back(number);
  }
  std::vector<std::optional<Index>> sites(spots_.size());
  std::transform(spots_.begin(), spots_.end(), sites.begin(),
                 [](const Spot& spot) { return spot.site; });
  return sites;
}

}  // namespace prehend
