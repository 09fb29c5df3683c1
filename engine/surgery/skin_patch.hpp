#pragma once

#include <unordered_map>

#include "surgery/editable_mesh.hpp"
#include "surgery/sweep.hpp"

namespace prehend {

/// A copy of the posed skin round a sweep, as it was before the wound, with its long edges halved
/// until they are fine enough to follow the wound.
class SkinPatch {
 public:
  /// One of the mesh's faces.
  struct Source {
    Index number;
    Face corners;
    std::uint16_t finish;
  };
  struct Node {
    Vec3 at;
    /// A source that it lies on, with the shares of that one's corners.
    Index source;
    Vec3 shares;
    std::optional<Index> site;
    /// To the nearest ruling, and its number.
    double distance_squared = infinity;
    int ruling = 0;
  };
  /// Part of a source.
  struct Scrap {
    Index source;
    Face nodes;
    std::array<Vec3, 3> shares;
  };

  /// Within `reach` of a ruling no edge is longer than `grain`.
  SkinPatch(const EditableMesh& editable, double reach, double grain)
      : first_new_face_{editable.skin().mesh.faces.size()}, reach_{reach}, grain_{grain} {}

  /// Takes in what the sweep has come near since the last call. Sources and nodes are only added.
  void follow(const EditableMesh& editable, const SkinningJob& pose, Sweep& sweep);

  [[nodiscard]] const std::vector<Source>& sources() const { return sources_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Scrap>& scraps() const { return scraps_; }
  /// If so, all the faces round it are in the patch, and it may be moved.
  [[nodiscard]] bool is_near(const Node& node) const {
    return node.distance_squared < square(reach_);
  }

 private:
  [[nodiscard]] bool reaches(const Vec3& centre, double radius) const;
  [[nodiscard]] bool reaches_edge(const Vec3& a, const Vec3& b) const {
    return reaches((a + b) / 2.0, glm::distance(a, b) / 2.0);
  }
  void take_in(const EditableMesh& editable, const SkinningJob& pose, Index face);
  bool halve(std::size_t number);

  std::size_t first_new_face_;
  double reach_;
  double grain_;
  std::vector<Sweep::Ruling> changes_;
  std::vector<Source> sources_;
  std::vector<Node> nodes_;
  std::vector<Scrap> scraps_;
  /// The faces that are sources, in rising order.
  std::vector<Index> taken_;
  /// For each site that was looked at, its posed place, and its node if it has one.
  std::unordered_map<Index, std::pair<Vec3, std::optional<Index>>> sites_;
  std::unordered_map<std::uint64_t, Index> middles_;
};

/// The same whichever way the edge runs.
inline std::uint64_t edge_key(Index a, Index b) {
  return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
}

}  // namespace prehend
