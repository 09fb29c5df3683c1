#include "surgery/shells.hpp"

#include "rig/skinned_mesh.hpp"
#include "surgery/face_groups.hpp"

namespace prehend {
namespace {

struct ShellSums {
  double area = 0.0;
  Vec3 opening{0.0};
  Vec3 middle{0.0};
  double cones = 0.0;

  void add(const Triangle& triangle) {
    const Vec3 vector = area_vector(triangle);
    add({glm::length(vector), vector, glm::length(vector) * centroid(triangle),
         glm::dot(vector, triangle[0]) / 3.0});
  }
  void add(const ShellSums& other) {
    area += other.area;
    opening += other.opening;
    middle += other.middle;
    cones += other.cones;
  }
  /// With any openings closed by cones from the middle.
  [[nodiscard]] double volume() const {
    return cones - glm::dot(opening, middle) / (3.0 * area + 1e-300);
  }
  [[nodiscard]] bool looks_solid() const {
    return glm::length(opening) < 0.3 * area && volume() > 0.005 * std::pow(area, 1.5);
  }
  /// Less than this is rounding.
  [[nodiscard]] double least_volume() const { return 1e-5 * std::pow(area, 1.5); }
};

struct FoundShell {
  Shell shell;
  std::vector<Index> faces;
  ShellSums sums{};
  Bounds bounds{};
  bool is_open = false;
};

/// By the solid angle (Van Oosterom and Strackee 1983).
bool surrounds(const Mesh& mesh, const FoundShell& shell, const Vec3& point) {
  double angle = 0.0;
  for (const Index face : shell.faces) {
    Triangle to = mesh.triangle(mesh.faces[face]);
    for (Vec3& corner : to) {
      corner = direction_or(corner - point, unit_y);
    }
    angle += std::atan2(glm::dot(to[0], glm::cross(to[1], to[2])),
                        1.0 + glm::dot(to[0], to[1] + to[2]) + glm::dot(to[1], to[2]));
  }
  return angle > pi;
}

/// A closed shell that faces inward is a cavity of the smallest solid round it, or the back of a
/// two-sided one, or else inside out.
void place_hollow(const Mesh& mesh, FoundShell& hollow, std::vector<FoundShell>& shells) {
  const double volume = -hollow.sums.volume();
  std::vector<FoundShell*> hosts;
  for (FoundShell& other : shells) {
    if (other.shell.enclosure != Enclosure::sheet &&
        other.sums.volume() > volume - hollow.sums.least_volume() &&
        other.bounds.contains(hollow.bounds)) {
      hosts.push_back(&other);
    }
  }
  if (hosts.empty()) {
    hollow.shell.flaw = ShellFlaw::inside_out;
    return;
  }
  std::stable_sort(hosts.begin(), hosts.end(),
                   [](auto* a, auto* b) { return a->sums.volume() < b->sums.volume(); });
  if (hosts.front()->sums.volume() < volume + hollow.sums.least_volume()) {
    hosts.front()->shell.enclosure = Enclosure::sheet;
    hosts.front()->shell.is_two_sided = true;
    hollow.shell = hosts.front()->shell;
    return;
  }
  const Vec3 point = centroid(mesh.triangle(mesh.faces[hollow.faces.front()]));
  hollow.shell = (*std::find_if(hosts.begin(), hosts.end() - 1, [&](const FoundShell* host) {
                   return surrounds(mesh, *host, point);
                 }))->shell;
}

void classify(const Mesh& mesh, std::vector<FoundShell>& shells) {
  ShellSums sheets;
  for (FoundShell& each : shells) {
    const bool is_solid = each.is_open ? each.sums.looks_solid()
                                       : std::abs(each.sums.volume()) > each.sums.least_volume();
    each.shell.enclosure = !is_solid      ? Enclosure::sheet
                           : each.is_open ? Enclosure::open
                                          : Enclosure::closed;
    each.shell.is_two_sided = !each.is_open && !is_solid;
    if (each.is_open && !is_solid) {
      sheets.add(each.sums);
    }
  }
  for (FoundShell& each : shells) {
    if (each.shell.enclosure == Enclosure::closed && each.sums.volume() < 0.0) {
      place_hollow(mesh, each, shells);
    } else if (each.is_open && each.shell.enclosure == Enclosure::sheet && sheets.looks_solid()) {
      each.shell.flaw = ShellFlaw::unjoined;
    }
  }
}

}  // namespace

std::vector<Shell> find_shells(const Mesh& welded) {
  const FaceGroups found = group_faces(welded);
  std::vector<FoundShell> shells;
  std::vector<Index> places(welded.faces.size());
  for (Index face = 0; face < places.size(); ++face) {
    if (is_removed(welded.faces[face])) {
      continue;
    }
    if (found.groups[face] == face) {
      places[face] = static_cast<Index>(shells.size());
      shells.push_back({{places[face]}});
    }
    FoundShell& shell = shells[places[found.groups[face]]];
    const Triangle triangle = welded.triangle(welded.faces[face]);
    shell.faces.push_back(face);
    shell.sums.add(triangle);
    for (const Vec3& corner : triangle) {
      shell.bounds.add(corner);
    }
  }
  for (const Index face : found.open_faces) {
    shells[places[found.groups[face]]].is_open = true;
  }
  classify(welded, shells);
  std::vector<Shell> of_faces(places.size());
  for (const FoundShell& each : shells) {
    for (const Index face : each.faces) {
      of_faces[face] = each.shell;
    }
  }
  return of_faces;
}

}  // namespace prehend
