#include <HACD/hacdHACD.h>
#include <fmt/core.h>

#include "io/model_file.hpp"
#include "mesh/decompose.hpp"
#include "peers/comparisons.hpp"
#include "support/coverage.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// With the settings of Bullet's own demo of it. Returns the number of pieces.
std::size_t run_hacd(const Mesh& mesh) {
  std::vector<HACD::Vec3<HACD::Real>> points;
  points.reserve(mesh.positions.size());
  for (const Vec3& point : mesh.positions) {
    points.emplace_back(point.x, point.y, point.z);
  }
  std::vector<HACD::Vec3<long>> triangles;
  triangles.reserve(mesh.faces.size());
  for (const Face& face : mesh.faces) {
    triangles.emplace_back(face[0], face[1], face[2]);
  }
  HACD::HACD hacd;
  hacd.SetPoints(points.data());
  hacd.SetNPoints(points.size());
  hacd.SetTriangles(triangles.data());
  hacd.SetNTriangles(triangles.size());
  hacd.SetCompacityWeight(0.1);
  hacd.SetVolumeWeight(0.0);
  hacd.SetNClusters(2);
  hacd.SetNVerticesPerCH(100);
  hacd.SetConcavity(100.0);
  hacd.SetAddExtraDistPoints(false);
  hacd.SetAddNeighboursDistPoints(false);
  hacd.SetAddFacesPoints(false);
  hacd.Compute();
  return hacd.GetNClusters();
}

}  // namespace

void compare_decomposition() {
  fmt::print(
      "| Scan | Pieces | Within 1.5 mm | Seconds | HACD's pieces | HACD's seconds | Ratio |\n"
      "|---|---|---|---|---|---|---|\n");
  double own_total = 0.0;
  double peer_total = 0.0;
  for (const std::string& name : scan_names()) {
    const Mesh mesh = surface_of(import_model(scan_file(name), {}, {}));
    std::vector<ConvexHull> pieces;
    std::size_t peer_pieces = 0;
    const double own = seconds_for([&] { pieces = decompose(mesh); });
    const double peer = seconds_for([&] { peer_pieces = run_hacd(mesh); });
    fmt::print("| {} | {} | {:.1f}% | {:.2f} | {} | {:.2f} | {:.1f} |\n", name, pieces.size(),
               100.0 * share_near_outside(mesh, pieces, 1.5 * millimetre), own, peer_pieces, peer,
               peer / own);
    std::fflush(stdout);
    own_total += own;
    peer_total += peer;
  }
  fmt::print("| All | | | {:.1f} | | {:.1f} | {:.1f} |\n", own_total, peer_total,
             peer_total / own_total);
}

}  // namespace prehend
