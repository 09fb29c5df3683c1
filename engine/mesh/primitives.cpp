#include "mesh/primitives.hpp"

namespace prehend {
Mesh lathe(std::span<const Ring> outline) {
  constexpr Index sectors = 48;
  Mesh mesh;
  for (const Ring& ring : outline) {
    for (Index sector = 0; sector <= sectors; ++sector) {
      const double angle = 2.0 * pi * (sector % sectors) / sectors;
      const auto turned = [&](const Vec3& flat) {
        return Vec3{flat.x * std::cos(angle), flat.y, -flat.x * std::sin(angle)};
      };
      mesh.positions.push_back(turned(ring.position));
      mesh.normals.push_back(turned(ring.normal));
      mesh.uvs.emplace_back(static_cast<double>(sector) / sectors, ring.v);
    }
  }
  for (Index ring = 0; ring + 1 < outline.size(); ++ring) {
    if (outline[ring].position == outline[ring + 1].position) {
      continue;
    }
    for (Index sector = 0; sector < sectors; ++sector) {
      const Index upper = ring * (sectors + 1) + sector;
      const Index lower = upper + sectors + 1;
      if (outline[ring].position.x > 0.0) {
        mesh.faces.push_back({upper, lower, upper + 1});
      }
      if (outline[ring + 1].position.x > 0.0) {
        mesh.faces.push_back({upper + 1, lower, lower + 1});
      }
    }
  }
  return mesh;
}

Mesh box_mesh(const Vec3& size) {
  Mesh mesh;
  double side = 0.0;
  for (const Vec3& normal : {unit_x, -unit_x, unit_y, -unit_y, unit_z, -unit_z}) {
    const Vec3 up = normal.y == 0.0 ? unit_y : -normal.y * unit_z;
    const Vec3 right = glm::cross(up, normal);
    const auto first = static_cast<Index>(mesh.positions.size());
    for (const auto& [x, y] : {std::pair{-1.0, -1.0}, {1.0, -1.0}, {1.0, 1.0}, {-1.0, 1.0}}) {
      mesh.positions.push_back((normal + x * right + y * up) * size / 2.0);
      mesh.normals.push_back(normal);
      mesh.uvs.emplace_back((side + 0.5 + x / 2.0) / 6.0, 0.5 - y / 2.0);
    }
    mesh.faces.push_back({first, first + 1, first + 2});
    mesh.faces.push_back({first, first + 2, first + 3});
    side += 1.0;
  }
  return mesh;
}

Mesh ball_mesh(double radius) {
  constexpr int bands = 24;
  std::vector<Ring> outline;
  for (int band = 0; band <= bands; ++band) {
    const double v = static_cast<double>(band) / bands;
    const Vec3 normal{band == bands ? 0.0 : std::sin(pi * v), std::cos(pi * v), 0.0};
    outline.push_back({radius * normal, normal, v});
  }
  return lathe(outline);
}

Mesh cylinder_mesh(double radius, double height) {
  const Vec3 top = unit_y * height / 2.0;
  const Vec3 rim = unit_x * radius;
  return lathe(std::array<Ring, 6>{{{top, unit_y, 0.0},
                                    {top + rim, unit_y, 0.1},
                                    {top + rim, unit_x, 0.1},
                                    {rim - top, unit_x, 0.9},
                                    {rim - top, -unit_y, 0.9},
                                    {-top, -unit_y, 1.0}}});
}

}  // namespace prehend
