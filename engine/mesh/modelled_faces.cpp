#include "mesh/modelled_faces.hpp"

namespace prehend {
namespace {

/// Files commonly round positions to this.
constexpr double file_rounding = 0.001 * millimetre;

std::vector<bool> find_flat_pairs(const Mesh& mesh, const FaceLinks& links) {
  std::vector<bool> is_paired(mesh.faces.size());
  for (const FaceLink& edge : links.shared) {
    const double length = glm::distance(mesh.positions[edge.from], mesh.positions[edge.to]);
    double least_area = infinity;
    for (const Index face : edge.faces) {
      least_area = std::min(least_area, glm::length(area_vector(mesh.triangle(mesh.faces[face]))));
    }
    // The narrower a face, the further rounding tilts it.
    const double tilt = std::clamp(0.5 * file_rounding * length / least_area, 1e-4, 3e-3);
    if (least_area > 0.0 && std::abs(fold_angle(mesh, edge)) < tilt) {
      is_paired[edge.faces[0]] = true;
      is_paired[edge.faces[1]] = true;
    }
  }
  return is_paired;
}

/// Those whose sides are as long as another's, and which lie as far from the middle of the surface.
std::vector<bool> find_symmetric(const Mesh& mesh, std::span<const double> areas) {
  Vec3 moment{0.0};
  double area = 0.0;
  for (Index face = 0; face < areas.size(); ++face) {
    moment += areas[face] * centroid(mesh.triangle(mesh.faces[face]));
    area += areas[face];
  }
  std::vector<std::pair<std::array<double, 4>, Index>> shapes;
  for (Index face = 0; face < areas.size(); ++face) {
    const Triangle triangle = mesh.triangle(mesh.faces[face]);
    std::array shape{
        glm::distance(triangle[0], triangle[1]), glm::distance(triangle[1], triangle[2]),
        glm::distance(triangle[2], triangle[0]), glm::distance(centroid(triangle), moment / area)};
    std::sort(shape.begin(), shape.end() - 1);
    for (double& length : shape) {
      length = std::round(length / (8.0 * file_rounding));
    }
    shapes.emplace_back(shape, face);
  }
  std::sort(shapes.begin(), shapes.end());
  std::vector<bool> has_twin(areas.size());
  for (std::size_t i = 1; i < shapes.size(); ++i) {
    if (shapes[i].first == shapes[i - 1].first) {
      has_twin[shapes[i].second] = true;
      has_twin[shapes[i - 1].second] = true;
    }
  }
  return has_twin;
}

/// The connected stretches of flat pairs that fold like the wall of a hole.
std::vector<bool> find_modelled_hollows(const Mesh& mesh, const FaceLinks& links,
                                        const std::vector<bool>& is_paired) {
  const auto is_within = [&](const FaceLink& edge) {
    return is_paired[edge.faces[0]] && is_paired[edge.faces[1]];
  };
  std::vector<std::array<Index, 2>> pairs;
  for (const FaceLink& edge : links.shared) {
    if (is_within(edge)) {
      pairs.push_back(edge.faces);
    }
  }
  const std::vector<Index> patch_of = connected_groups(mesh.faces.size(), pairs);
  std::vector<double> folding(mesh.faces.size());
  for (const FaceLink& edge : links.shared) {
    if (is_within(edge)) {
      folding[patch_of[edge.faces[0]]] +=
          std::clamp(fold_angle(mesh, edge), 0.0, pi / 2.0) *
          glm::distance(mesh.positions[edge.from], mesh.positions[edge.to]);
    }
  }
  constexpr double shallowest_hole = 3.0 * millimetre;
  std::vector<bool> is_modelled;
  is_modelled.reserve(patch_of.size());
  for (const Index patch : patch_of) {
    is_modelled.push_back(folding[patch] > 2.0 * pi * shallowest_hole);
  }
  return is_modelled;
}

}  // namespace

double fold_angle(const Mesh& mesh, const FaceLink& edge) {
  return signed_angle(direction_or(area_vector(mesh.triangle(mesh.faces[edge.faces[1]])), unit_y),
                      direction_or(area_vector(mesh.triangle(mesh.faces[edge.faces[0]])), unit_y),
                      direction_or(mesh.positions[edge.to] - mesh.positions[edge.from], unit_x));
}

std::vector<bool> find_modelled_faces(const Mesh& mesh, const FaceLinks& links) {
  std::vector<double> areas;
  areas.reserve(mesh.faces.size());
  for (const Face& face : mesh.faces) {
    areas.push_back(glm::length(area_vector(mesh.triangle(face))));
  }
  std::vector<bool> is_modelled = find_flat_pairs(mesh, links);
  const std::vector<bool> has_twin = find_symmetric(mesh, areas);
  double regular = 0.0;
  double whole = 0.0;
  for (Index face = 0; face < areas.size(); ++face) {
    regular += is_modelled[face] || has_twin[face] ? areas[face] : 0.0;
    whole += areas[face];
  }
  if (regular < 0.6 * whole) {
    return find_modelled_hollows(mesh, links, is_modelled);
  }
  is_modelled.assign(areas.size(), true);
  return is_modelled;
}

}  // namespace prehend
