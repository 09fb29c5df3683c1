#pragma once

#include "surgery/flat_segments.hpp"
#include "surgery/skin_patch.hpp"

namespace prehend {

/// A patch of skin that is parted along a sweep. Each node is drawn aside along the sweep's normal.
struct WoundMesh {
  enum class Role : std::uint8_t {
    /// Too far from the wound to move.
    far,
    skin,
    /// On the sweep's rim, where the two sides meet.
    crease,
    /// On a lip or in a wall. The one that is behind the sweep has its twin next after it.
    parted
  };
  struct Node {
    Vec3 at;
    /// Its weights are those of this place on a source.
    Index source;
    Vec3 shares;
    Role role = Role::far;
    Vec2 flat{0.0};
    double height = 0.0;
    /// A unit vector. In a crease it points behind the sweep.
    Vec3 aside{0.0};
    double amount = 0.0;

    [[nodiscard]] Vec3 drawn() const { return at + amount * aside; }
  };
  /// Between nodes that are behind the sweep, with the solid on its left in the flat.
  struct Lip {
    Edge edge;
    Index source;
  };
  /// Where a lip comes to the rim.
  struct End {
    Index node;
    Index source;
    /// The rim's side, and the share of it.
    std::pair<Index, double> along;
    bool is_leaving;
  };

  /// Of a node that is behind the sweep.
  [[nodiscard]] Index twin_of(Index node) const {
    return node + (nodes[node].role == Role::parted ? 1 : 0);
  }
  /// With its twin, if it is parted.
  Index add(Node node) {
    const auto number = static_cast<Index>(nodes.size());
    nodes.push_back(node);
    if (node.role == Role::parted) {
      node.aside = -node.aside;
      nodes.push_back(node);
    }
    return number;
  }

  std::vector<Sweep::RimPoint> rim;
  FlatSegments outline{{}};
  /// The patch's come first.
  std::vector<Node> nodes;
  std::vector<SkinPatch::Scrap> skin;
  std::vector<Lip> lips;
  std::vector<End> ends;
  /// Those behind the sweep.
  std::vector<Face> walls;
};

/// Splits the patch's faces where their corners' heights over the sweep change sign, and doubles
/// the nodes there that are within its rim. Nothing is drawn aside yet, and there are no walls.
WoundMesh part_skin(const SkinPatch& patch, const Sweep& sweep, double grain, double growth);

}  // namespace prehend
