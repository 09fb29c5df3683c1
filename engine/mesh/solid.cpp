#include "mesh/solid.hpp"

#include <map>

namespace prehend {
namespace {

/// Openings of more than this share of a shell's area are meant, and are no flaw in the mesh. The
/// mouth of a tumbler is about a tenth.
constexpr double widest_flaw = 0.02;

std::vector<std::array<Index, 2>> ends_of(std::span<const FaceLink> edges) {
  std::vector<std::array<Index, 2>> ends;
  ends.reserve(edges.size());
  for (const FaceLink& edge : edges) {
    ends.push_back({edge.from, edge.to});
  }
  return ends;
}

std::vector<bool> find_sheets(const Mesh& mesh, const FaceLinks& links) {
  std::vector<std::array<Index, 2>> pairs = ends_of(links.open);
  const std::vector<Index> rim_of = connected_groups(mesh.positions.size(), pairs);
  std::ranges::copy(ends_of(links.shared), std::back_inserter(pairs));
  const std::vector<Index> shell_of = connected_groups(mesh.positions.size(), pairs);

  std::vector<Vec3> openings(mesh.positions.size(), Vec3{0.0});
  for (const FaceLink& edge : links.open) {
    const Index rim = rim_of[edge.from];
    openings[rim] += area_vector(mesh.triangle({rim, edge.from, edge.to}));
  }
  struct Shell {
    double area = 0.0;
    double open_area = 0.0;
    double volume = 0.0;
  };
  std::vector<Shell> shells(mesh.positions.size());
  for (Index rim = 0; rim < openings.size(); ++rim) {
    shells[shell_of[rim]].open_area += glm::length(openings[rim]);
  }
  for (const Face& face : mesh.faces) {
    const Index shell = shell_of[face[0]];
    const Vec3 area = area_vector(mesh.triangle(face));
    shells[shell].area += glm::length(area);
    shells[shell].volume += glm::dot(area, mesh.positions[face[0]] - mesh.positions[shell]) / 3.0;
  }
  std::vector<bool> sheets;
  for (const Face& face : mesh.faces) {
    const Shell& shell = shells[shell_of[face[0]]];
    sheets.push_back(shell.open_area > widest_flaw * shell.area ||
                     std::abs(shell.volume) < 1e-5 * shell.area * std::sqrt(shell.area));
  }
  return sheets;
}

}  // namespace

Mesh with_flaws_capped(const Mesh& mesh) {
  const FaceLinks links = link_faces(mesh);
  const std::vector<bool> is_sheet = find_sheets(mesh, links);
  const std::vector<Index> rim_of = connected_groups(mesh.positions.size(), ends_of(links.open));
  std::map<Index, std::vector<FaceLink>> rims;
  for (const FaceLink& edge : links.open) {
    if (!is_sheet[edge.faces[0]]) {
      rims[rim_of[edge.from]].push_back(edge);
    }
  }
  Mesh capped{mesh.positions, mesh.faces};
  for (const auto& [first, edges] : rims) {
    Vec3 middle{0.0};
    for (const FaceLink& edge : edges) {
      middle += mesh.positions[edge.from] / static_cast<double>(edges.size());
    }
    Vec3 opening{0.0};
    double area = 0.0;
    for (const FaceLink& edge : edges) {
      const Vec3 part = area_vector({middle, mesh.positions[edge.to], mesh.positions[edge.from]});
      opening += part;
      area += glm::length(part);
    }
    // A fan over a crack would fold back on itself, and stand in free space.
    if (glm::length(opening) > 0.7 * area) {
      for (const FaceLink& edge : edges) {
        capped.faces.push_back({static_cast<Index>(capped.positions.size()), edge.to, edge.from});
      }
      capped.positions.push_back(middle);
    }
  }
  return capped;
}

Solid::Solid(const Mesh& mesh, const FaceLinks& links)
    : mesh_{mesh},
      surface_{mesh},
      is_sheet_{find_sheets(mesh, links)},
      has_holes_{!links.open.empty()} {}

// A ray from inside leaves more shells than it enters. Where one could slip through a hole, five
// vote.
bool Solid::contains(const Vec3& point) const {
  const auto leaves = [&](const Vec3& way) {
    int winding = 0;
    for (const SurfaceIndex::Crossing& crossing : surface_.crossings(point, glm::normalize(way))) {
      if (!is_sheet_[crossing.face]) {
        winding += crossing.is_from_behind ? 1 : -1;
      }
    }
    return winding != 0;
  };
  constexpr std::array ways{Vec3{7.13, 5.29, 6.47}, Vec3{5.31, -6.17, -7.43},
                            Vec3{-6.11, 7.37, -5.23}, Vec3{-7.19, -6.41, 5.53},
                            Vec3{9.07, -1.39, 2.61}};
  return has_holes_ ? std::count_if(ways.begin(), ways.end(), leaves) >= 3 : leaves(ways[0]);
}

}  // namespace prehend
