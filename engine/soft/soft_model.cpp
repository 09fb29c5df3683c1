#include "soft/soft_model.hpp"

#include <meshoptimizer.h>

#include <glm/matrix.hpp>
#include <map>
#include <numeric>

#include "prehend/error.hpp"
#include "rig/subdivide.hpp"
#include "soft/lattice_maker.hpp"

namespace prehend {
namespace {

constexpr std::size_t usual_elements = 250;
constexpr std::size_t usual_flesh_elements = 1500;
/// In cells: the longest edge that is drawn, the longest that collides, and how far what collides
/// may be from what is drawn.
constexpr double longest_drawn_edge = 0.6;
constexpr double longest_colliding_edge = 1.85;
constexpr double surface_error = 0.04;
constexpr double least_cell_mass = 0.02;

/// A bone is this share of its limb's thickness, and this many times as stiff as a cell.
constexpr double bone_share = 0.35;
constexpr double bone_stiffness = 30.0;
/// m. All flesh is also held as if by a layer this thick, so that none drifts off.
constexpr double far_hold = 0.12;

/// For each vertex, the first that is at its place.
std::vector<Index> sites_of(const Mesh& mesh) {
  const std::vector<glm::vec3> places(mesh.positions.begin(), mesh.positions.end());
  std::vector<Index> groups(places.size());
  std::vector<Index> firsts(meshopt_generateVertexRemap(
      groups.data(), nullptr, places.size(), places.data(), places.size(), sizeof(glm::vec3)));
  for (auto vertex = static_cast<Index>(groups.size()); vertex-- > 0;) {
    firsts[groups[vertex]] = vertex;
  }
  for (Index& each : groups) {
    each = firsts[each];
  }
  return groups;
}

// Each face counts by its angle, so that a wound's narrow wall counts as much as the skin beside
// it.
std::vector<Embedding> embed_surface(const Lattice& lattice, const Mesh& mesh,
                                     std::span<const Index> sites) {
  std::vector<Vec3> normals(sites.size(), Vec3{0.0});
  for (const Face& face : mesh.faces) {
    const Triangle corners = mesh.triangle(face);
    const Vec3 normal = direction_or(area_vector(corners), Vec3{0.0});
    for (std::size_t i = 0; i < 3; ++i) {
      const Vec3 a = direction_or(corners[(i + 1) % 3] - corners[i], unit_x);
      const Vec3 b = direction_or(corners[(i + 2) % 3] - corners[i], unit_x);
      normals[sites[face[i]]] += glm::distance(a, b) * normal;
    }
  }
  std::vector<Embedding> found;
  found.reserve(sites.size());
  for (std::size_t vertex = 0; vertex < sites.size(); ++vertex) {
    found.push_back(
        sites[vertex] < vertex
            ? Embedding{found[sites[vertex]]}
            : lattice.embed(mesh.positions[vertex], direction_or(normals[vertex], Vec3{0.0})));
  }
  return found;
}

SkinnedMesh colliding_surface(const SkinnedMesh& skin, double side) {
  const std::vector<Index> sites = sites_of(skin.mesh);
  std::vector<Index> corners;
  double area = 0.0;
  for (const Face& face : skin.mesh.faces) {
    if (const double own = glm::length(area_vector(skin.mesh.triangle(face))); own > 0.0) {
      corners.insert(corners.end(), {face[0], face[1], face[2]});
      area += own;
    }
  }
  SkinnedMesh welded;
  std::vector<Index> numbers(sites.size(), 0);
  for (Index& corner : corners) {
    Index& number = numbers[sites[corner]];
    if (number == 0) {
      welded.mesh.positions.push_back(skin.mesh.positions[corner]);
      welded.weights.push_back(skin.weights[corner]);
      number = static_cast<Index>(welded.weights.size());
    }
    corner = number - 1;
  }
  const std::vector<glm::vec3> places(welded.mesh.positions.begin(), welded.mesh.positions.end());
  corners.resize(meshopt_simplify(
      corners.data(), corners.data(), corners.size(), &places.front().x, places.size(),
      sizeof(glm::vec3),
      std::min(3 * static_cast<std::size_t>(1.5 * area / square(side)), corners.size()),
      static_cast<float>(surface_error * side / largest(bounds_of(welded.mesh.positions).size())),
      0, nullptr));
  for (std::size_t i = 0; i < corners.size(); i += 3) {
    welded.mesh.faces.push_back({corners[i], corners[i + 1], corners[i + 2]});
  }
  welded.face_finishes.resize(welded.mesh.faces.size());
  welded.finishes.emplace_back();
  welded.mesh.normals.resize(places.size(), unit_y);
  welded = subdivided(std::move(welded), longest_colliding_edge * side);
  std::vector<bool> has_area;
  has_area.reserve(welded.mesh.faces.size());
  for (const Face& face : welded.mesh.faces) {
    has_area.push_back(length_squared(area_vector(welded.mesh.triangle(face))) > 0.0);
  }
  return select_faces(welded, has_area);
}

void tie_surface(SoftModel& model) {
  const Mesh& mesh = model.surface.mesh;
  for (const Embedding& point : embed_surface(*model.lattice, mesh, sites_of(mesh))) {
    model.first_ties.push_back(static_cast<Index>(model.ties.size()));
    const std::array<double, 8> weights = point.weights();
    for (std::size_t corner = 0; corner < 8; ++corner) {
      if (std::abs(weights[corner]) > 1e-6) {
        model.ties.push_back(
            {model.lattice->cells[point.cell].nodes[corner], static_cast<float>(weights[corner])});
      }
    }
  }
  model.first_ties.push_back(static_cast<Index>(model.ties.size()));
}

void share_mass(SoftModel& model) {
  const Lattice& lattice = *model.lattice;
  model.shares.assign(lattice.nodes.size(), 0.0);
  double whole = 0.0;
  double filled = 0.0;
  for (const Lattice::Cell& cell : lattice.cells) {
    const std::array<double, 8> weights = Embedding{0, (cell.centre + 1.0) / 2.0}.weights();
    for (std::size_t corner = 0; corner < 8; ++corner) {
      const double share = std::max(weights[corner] * cell.fill, least_cell_mass / 8.0);
      model.shares[cell.nodes[corner]] += share;
      whole += share;
    }
    filled += cell.fill;
  }
  for (double& share : model.shares) {
    share /= whole;
  }
  model.solid.volume = filled * std::pow(lattice.grid.side(), 3);
  model.solid = mass_of_nodes(model, std::vector(lattice.nodes.size(), Vec3{0.0}));
}

double distance_from(const Segment& axis, const Vec3& point) {
  return glm::distance(
      point, glm::mix(axis.start, axis.end, nearest_fraction(axis.start, axis.end, point)));
}

// A bone runs from its joint through the middle of the skin that it moves most.
std::vector<FleshBone> fit_bones(const SkinnedMesh& skin, std::span<const Vec3> joints) {
  std::map<std::size_t, std::vector<Vec3>> moved;
  for (std::size_t vertex = 0; vertex < skin.weights.size(); ++vertex) {
    moved[skin.weights[vertex].bones[0]].push_back(skin.mesh.positions[vertex]);
  }
  std::vector<FleshBone> bones;
  for (const auto& [bone, points] : moved) {
    const auto count = static_cast<double>(points.size());
    const Vec3 middle = std::accumulate(points.begin(), points.end(), Vec3{0.0}) / count;
    FleshBone& fitted = bones.emplace_back();
    fitted.axis = {joints[bone], glm::mix(joints[bone], middle, 2.0)};
    for (const Vec3& point : points) {
      fitted.radius += bone_share * distance_from(fitted.axis, point) / count;
    }
  }
  return bones;
}

void anchor_flesh(SoftModel& model) {
  const double side = model.lattice->grid.side();
  for (std::size_t node = 0; node < model.shares.size(); ++node) {
    const bool is_in_bone = std::any_of(model.bones.begin(), model.bones.end(), [&](auto& bone) {
      return distance_from(bone.axis, model.lattice->nodes[node]) <
             std::max(bone.radius, 0.75 * side);
    });
    model.anchors.push_back(model.elasticity.young *
                            (is_in_bone
                                 ? bone_stiffness * side
                                 : model.shares[node] * model.solid.volume / square(far_hold)));
  }
}

/// `plain` has the shape of `drawn`, perhaps in fewer faces.
std::shared_ptr<const SoftModel> completed(SoftModel model, const Grid& grid,
                                           const SkinnedMesh& plain, const Mesh& drawn) {
  const auto lattice = std::make_shared<Lattice>(make_lattice(plain.mesh, grid));
  if (lattice->cells.empty()) {
    throw InputError{"its surface encloses nothing, so it cannot be soft; give it a thickness"};
  }
  if (lattice->nodes.size() > most_lattice_nodes) {
    throw InputError{"it has over 65,536 nodes; give it fewer 'elements'"};
  }
  lattice->embeddings = embed_surface(*lattice, drawn, sites_of(drawn));
  model.lattice = lattice;
  share_mass(model);
  if (model.is_flesh()) {
    anchor_flesh(model);
  }
  model.surface = colliding_surface(plain, grid.side());
  tie_surface(model);
  model.shape = std::make_shared<const CollisionShape>(model.surface.mesh);
  return std::make_shared<const SoftModel>(std::move(model));
}

}  // namespace

SoftSkin make_soft(const SkinnedMesh& skin, const Elasticity& elasticity,
                   std::span<const Vec3> joints) {
  const Grid grid = grid_for(
      skin.mesh,
      elasticity.elements.value_or(joints.empty() ? usual_elements : usual_flesh_elements));
  auto drawn = std::make_shared<const LiveSkin>(
      LiveSkin{subdivided(skin, longest_drawn_edge * grid.side())});
  SoftModel model{elasticity};
  if (!joints.empty()) {
    model.bones = fit_bones(*drawn, joints);
  }
  return {drawn, completed(std::move(model), grid, skin, drawn->mesh)};
}

std::shared_ptr<const SoftModel> remade(const SoftModel& old, const SkinnedMesh& skin) {
  return completed({.elasticity = old.elasticity, .bones = old.bones}, old.lattice->grid, skin,
                   skin.mesh);
}

MassProperties mass_of_nodes(const SoftModel& model, std::span<const Vec3> displacements) {
  Vec3 centre{0.0};
  Mat3 squares{0.0};
  for (std::size_t node = 0; node < displacements.size(); ++node) {
    const Vec3 at = model.lattice->nodes[node] + displacements[node];
    centre += model.shares[node] * at;
    squares += glm::outerProduct(model.shares[node] * at, at);
  }
  squares -= glm::outerProduct(centre, centre);
  return {model.solid.volume, centre,
          Mat3{squares[0][0] + squares[1][1] + squares[2][2]} - squares};
}

}  // namespace prehend
