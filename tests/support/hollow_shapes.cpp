#include "support/hollow_shapes.hpp"

namespace prehend {
namespace {

Vec2 on_circle(double radius, double turns) {
  return radius * Vec2{std::cos(2.0 * pi * turns), std::sin(2.0 * pi * turns)};
}

void add_quad(Mesh& mesh, Index a, Index b, Index c, Index d) {
  mesh.faces.insert(mesh.faces.end(), {{a, b, c}, {a, c, d}});
}

}  // namespace

Mesh turned_shape(std::span<const Vec2> outline, Index segments) {
  Mesh mesh;
  for (Index ring = 0; ring < outline.size(); ++ring) {
    for (Index segment = 0; segment < segments; ++segment) {
      const Vec2 at = on_circle(outline[ring].x, static_cast<double>(segment) / segments);
      mesh.positions.push_back(Vec3{at.x, outline[ring].y, -at.y} * millimetre);
      const Index here = ring * segments + segment;
      const Index next = ring * segments + (segment + 1) % segments;
      if (ring > 0) {
        add_quad(mesh, here - segments, next - segments, next, here);
      }
    }
  }
  return weld(mesh);
}

Mesh plate_shape(double radius, double thickness, Index segments) {
  const double well = 0.6 * radius;
  const double rim = radius / 6.0;
  return turned_shape(std::vector<Vec2>{{0, 0},
                                        {well, 0},
                                        {radius, rim},
                                        {radius, rim + thickness},
                                        {well, thickness},
                                        {0, thickness}},
                      segments);
}

Mesh cup_shape(double radius, double height, double wall, Index segments) {
  const double foot = 0.7 * radius;
  return turned_shape(std::vector<Vec2>{{0, 0},
                                        {foot, 0},
                                        {radius, height},
                                        {radius - wall, height},
                                        {foot - wall, wall},
                                        {0, wall}},
                      segments);
}

Mesh tube_shape(double radius, double bore, double height, Index segments) {
  return turned_shape(
      std::vector<Vec2>{{bore, 0}, {radius, 0}, {radius, height}, {bore, height}, {bore, 0}},
      segments);
}

Mesh socket_shape(double radius, double bore, Index segments, int rings) {
  std::vector<Vec2> outline{{0, 0}, {radius, 0}, {radius, 30}};
  for (int ring = 0; ring <= rings; ++ring) {
    outline.emplace_back(bore, 30.0 - 20.0 * ring / rings);
  }
  outline.emplace_back(0, 10);
  return turned_shape(outline, segments);
}

Mesh ring_shape(double radius, double section_radius, Index segments) {
  const Index sides = segments / 2;
  std::vector<Vec2> outline;
  for (Index side = 0; side <= sides; ++side) {
    outline.push_back(Vec2{radius, 0.0} +
                      on_circle(section_radius, static_cast<double>(side % sides) / sides));
  }
  return turned_shape(outline, segments);
}

Mesh bowl_shape(double radius, double wall, Index segments) {
  const Index rings = segments / 4;
  const auto at = [&](double distance, Index ring) {
    const Vec2 way = on_circle(distance, 0.25 * ring / rings);
    return Vec2{way.y, radius - way.x};
  };
  std::vector<Vec2> outline;
  for (Index ring = 0; ring <= rings; ++ring) {
    outline.push_back(at(radius, ring));
  }
  for (Index ring = 0; wall > 0.0 && ring <= rings; ++ring) {
    outline.push_back(at(radius - wall, rings - ring));
  }
  return turned_shape(outline, segments);
}

Mesh tray_shape(double width, double height, double wall) {
  const double outer = width / std::numbers::sqrt2;
  const double inner = outer - wall * std::numbers::sqrt2;
  return turned_shape(
      std::vector<Vec2>{
          {0, 0}, {outer, 0}, {outer, height}, {inner, height}, {inner, wall}, {0, wall}},
      4);
}

Mesh drilled_block(double width, double thickness, std::span<const Bore> bores) {
  Mesh mesh;
  // Each corner is numbered for its point on top, which its point underneath follows.
  const auto add_wall = [&](const Bore& bore, double sense) {
    Loop loop;
    const auto first = static_cast<Index>(mesh.positions.size());
    for (Index side = 0; side < bore.sides; ++side) {
      const Vec2 at = bore.centre + on_circle(bore.radius, sense * (side + 0.5) / bore.sides);
      const Index here = first + 2 * side;
      const Index next = first + 2 * ((side + 1) % bore.sides);
      loop.push_back({here, at});
      mesh.positions.insert(mesh.positions.end(),
                            {Vec3{at, thickness} * millimetre, Vec3{at, 0.0} * millimetre});
      add_quad(mesh, here + 1, next + 1, next, here);
    }
    return loop;
  };
  Region top{add_wall({{0, 0}, width / std::numbers::sqrt2, 4}, 1.0)};
  for (const Bore& bore : bores) {
    top.holes.push_back(add_wall(bore, -1.0));
  }
  for (const Face& face : triangulate(top)) {
    mesh.faces.insert(mesh.faces.end(), {face, {face[0] + 1, face[2] + 1, face[1] + 1}});
  }
  return mesh;
}

Mesh as_saved(Mesh mesh, const Pose& pose) {
  for (Vec3& position : mesh.positions) {
    position = glm::round((pose.position + pose.rotation * position) * 1e6) / 1e6;
  }
  return weld(mesh);
}

}  // namespace prehend
