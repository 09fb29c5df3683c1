#include "surgery/wound_mesh.hpp"

namespace prehend {
namespace {

/// A new node keeps this share of an edge from the edge's ends, so no case is special.
constexpr double least_share = 0.01;

class SkinParter {
 public:
  SkinParter(const SkinPatch& patch, const Sweep& sweep, double grain, WoundMesh& mesh)
      : patch_{patch}, sweep_{sweep}, grain_{grain}, mesh_{mesh} {}

  void run(double tolerance) {
    mesh_.nodes.reserve(2 * patch_.nodes().size());
    mesh_.skin.reserve(2 * patch_.scraps().size());
    for (const SkinPatch::Node& each : patch_.nodes()) {
      Node node{each.at, each.source, each.shares};
      if (patch_.is_near(each)) {
        const Sweep::Place place = sweep_.place_of(each.at, each.ruling);
        node.role = Role::skin;
        node.flat = place.flat;
        node.height = place.height;
        node.aside = place.normal;
      }
      mesh_.nodes.push_back(node);
    }
    choose_sides(tolerance);
    // A face beyond the wound's end has to know whether its neighbour split their edge.
    std::vector<Scrap> unparted;
    for (const Scrap& scrap : patch_.scraps()) {
      if (!part(scrap)) {
        unparted.push_back(scrap);
      }
    }
    for (const Scrap& scrap : unparted) {
      keep(scrap, 0);
    }
  }

 private:
  using Node = WoundMesh::Node;
  using Role = WoundMesh::Role;
  using Scrap = SkinPatch::Scrap;

  struct Crossing {
    Index node;
    /// From the lower node.
    double share;
    bool is_used = false;
  };
  struct OnScrap {
    Index node;
    Vec3 shares;
  };

  /// A node that is on the sweep goes with the solid behind its faces, so that a blade that runs
  /// along a face shaves nothing off it.
  void choose_sides(double tolerance) {
    std::vector<double> votes(mesh_.nodes.size());
    for (const Scrap& scrap : patch_.scraps()) {
      for (const Index node : scrap.nodes) {
        if (mesh_.nodes[node].role == Role::skin &&
            std::abs(mesh_.nodes[node].height) < tolerance) {
          const auto [a, b, c] = scrap.nodes;
          votes[node] +=
              glm::dot(area_vector({mesh_.nodes[a].at, mesh_.nodes[b].at, mesh_.nodes[c].at}),
                       mesh_.nodes[node].aside);
        }
      }
    }
    for (std::size_t i = 0; i < votes.size(); ++i) {
      Node& node = mesh_.nodes[i];
      if (std::abs(node.height) < tolerance) {
        node.height = votes[i] > square(tolerance) ? -tolerance : tolerance;
      }
      node.aside = node.height < 0.0 ? -node.aside : node.aside;
    }
  }

  [[nodiscard]] bool is_crossed(Index from, Index to) const {
    const Node& a = mesh_.nodes[from];
    const Node& b = mesh_.nodes[to];
    // The sign also changes half way between two parts of a sweep that curls.
    return a.role == Role::skin && b.role == Role::skin && (a.height < 0.0) != (b.height < 0.0) &&
           glm::distance(a.flat, b.flat) < 3.0 * grain_;
  }

  static OnScrap on_edge(const Scrap& scrap, std::size_t from, const Crossing& crossing) {
    const std::size_t to = (from + 1) % 3;
    return {crossing.node,
            glm::mix(scrap.shares[from], scrap.shares[to],
                     scrap.nodes[from] < scrap.nodes[to] ? crossing.share : 1.0 - crossing.share)};
  }

  Crossing& crossing_of(const Scrap& scrap, std::size_t from) {
    const auto [low, high] = std::minmax(scrap.nodes[from], scrap.nodes[(from + 1) % 3]);
    const auto [entry, is_new] = crossings_.try_emplace(edge_key(low, high));
    if (is_new) {
      const Node& a = mesh_.nodes[low];
      const Node& b = mesh_.nodes[high];
      const double share =
          std::clamp(a.height / (a.height - b.height), least_share, 1.0 - least_share);
      const Vec3 at = glm::mix(a.at, b.at, share);
      const Sweep::Place place =
          sweep_.place_of(at, patch_.nodes()[share < 0.5 ? low : high].ruling);
      entry->second.share = share;
      entry->second.node =
          mesh_.add({at, scrap.source, on_edge(scrap, from, entry->second).shares,
                     mesh_.outline.encloses(place.flat) ? Role::parted : Role::crease, place.flat,
                     0.0, -place.normal});
    }
    return entry->second;
  }

  OnScrap between(const Scrap& scrap, const OnScrap& from, const OnScrap& to, double share,
                  const Vec2& flat, Role role) {
    const Vec3 shares = glm::mix(from.shares, to.shares, share);
    // Both sides of a two-sided sheet get the one node.
    const auto known = std::find_if(inner_.begin(), inner_.end(), [&](const auto& each) {
      return each.first == edge_key(from.node, to.node) && mesh_.nodes[each.second].flat == flat &&
             mesh_.nodes[each.second].role == role;
    });
    if (known != inner_.end()) {
      return {known->second, shares};
    }
    const Node& a = mesh_.nodes[from.node];
    const Node& b = mesh_.nodes[to.node];
    const Index node = mesh_.add({glm::mix(a.at, b.at, share), scrap.source, shares, role, flat,
                                  0.0, direction_or(glm::mix(a.aside, b.aside, share), a.aside)});
    inner_.emplace_back(edge_key(from.node, to.node), node);
    return {node, shares};
  }

  /// The nodes along a chord, with its lips and ends noted. None if it is clear of the sweep.
  std::vector<OnScrap> trace(const Scrap& scrap, OnScrap from, OnScrap to) {
    const bool is_reversed = from.node > to.node;
    if (is_reversed) {
      std::swap(from, to);
    }
    const std::array flats{mesh_.nodes[from.node].flat, mesh_.nodes[to.node].flat};
    const std::vector<FlatSegments::Hit> hits = mesh_.outline.crossings(flats[0], flats[1]);
    bool is_within = mesh_.nodes[from.node].role == Role::parted;
    if (hits.empty() && !is_within) {
      return {};
    }
    std::vector<OnScrap> chord{from};
    const auto go_to = [&](const OnScrap& next) {
      if (is_within) {
        const Edge edge{chord.back().node, next.node};
        mesh_.lips.push_back({is_reversed ? Edge{edge.to, edge.from} : edge, scrap.source});
      }
      chord.push_back(next);
    };
    double last = 0.0;
    for (std::size_t i = 0; i < hits.size(); ++i) {
      const double room = least_share / static_cast<double>(hits.size());
      const double share = std::min(std::max(hits[i].distance, last + room),
                                    1.0 - room * static_cast<double>(hits.size() - i));
      const Vec2 flat = glm::mix(flats[0], flats[1], hits[i].distance);
      if (is_within && i > 0) {
        go_to(between(scrap, from, to, (last + share) / 2.0,
                      (mesh_.nodes[chord.back().node].flat + flat) / 2.0, Role::parted));
      }
      go_to(between(scrap, from, to, share, flat, Role::crease));
      mesh_.ends.push_back({chord.back().node,
                            scrap.source,
                            {hits[i].segment, hits[i].share},
                            is_within != is_reversed});
      is_within = !is_within;
      last = share;
    }
    go_to(to);
    if (is_reversed) {
      std::reverse(chord.begin(), chord.end());
    }
    return chord;
  }

  bool part(const Scrap& scrap) {
    std::size_t lone = 0;
    while (lone < 3 && !(is_crossed(scrap.nodes[lone], scrap.nodes[(lone + 1) % 3]) &&
                         is_crossed(scrap.nodes[lone], scrap.nodes[(lone + 2) % 3]))) {
      ++lone;
    }
    if (lone == 3) {
      return false;
    }
    const auto corner = [&](std::size_t i) {
      return OnScrap{scrap.nodes[(lone + i) % 3], scrap.shares[(lone + i) % 3]};
    };
    Crossing& first = crossing_of(scrap, lone);
    Crossing& second = crossing_of(scrap, (lone + 2) % 3);
    const OnScrap start = on_edge(scrap, lone, first);
    const OnScrap end = on_edge(scrap, (lone + 2) % 3, second);
    const bool is_behind = mesh_.nodes[scrap.nodes[lone]].height < 0.0;
    std::vector<OnScrap> chord = is_behind ? trace(scrap, end, start) : trace(scrap, start, end);
    if (chord.empty()) {
      return false;
    }
    if (is_behind) {
      std::reverse(chord.begin(), chord.end());
    }
    first.is_used = second.is_used = true;
    const auto on_chord = [&](std::size_t i, bool is_lone_side) {
      return OnScrap{is_lone_side == is_behind ? chord[i].node : mesh_.twin_of(chord[i].node),
                     chord[i].shares};
    };
    // The other two corners share the chord between them, the same way from either face of a sheet.
    const std::size_t hub = (chord.size() - (corner(1).node < corner(2).node ? 1 : 0)) / 2;
    for (std::size_t i = 0; i + 1 < chord.size(); ++i) {
      add(scrap, corner(0), on_chord(i, true), on_chord(i + 1, true));
      add(scrap, corner(i < hub ? 1 : 2), on_chord(i + 1, false), on_chord(i, false));
    }
    add(scrap, on_chord(hub, false), corner(1), corner(2));
    return true;
  }

  void keep(const Scrap& scrap, std::size_t first_side) {
    for (std::size_t from = first_side; from < 3; ++from) {
      const std::size_t to = (from + 1) % 3;
      const auto found = is_crossed(scrap.nodes[from], scrap.nodes[to])
                             ? crossings_.find(edge_key(scrap.nodes[from], scrap.nodes[to]))
                             : crossings_.end();
      if (found != crossings_.end() && found->second.is_used) {
        const OnScrap middle = on_edge(scrap, from, found->second);
        for (const std::size_t replaced : {from, to}) {
          Scrap half = scrap;
          half.nodes[replaced] = middle.node;
          half.shares[replaced] = middle.shares;
          keep(half, from + 1);
        }
        return;
      }
    }
    mesh_.skin.push_back(scrap);
  }

  void add(const Scrap& scrap, const OnScrap& a, const OnScrap& b, const OnScrap& c) {
    mesh_.skin.push_back({scrap.source, {a.node, b.node, c.node}, {a.shares, b.shares, c.shares}});
  }

  const SkinPatch& patch_;
  const Sweep& sweep_;
  double grain_;
  WoundMesh& mesh_;
  std::unordered_map<std::uint64_t, Crossing> crossings_;
  /// The nodes within faces, each with the ends of its chord.
  std::vector<std::pair<std::uint64_t, Index>> inner_;
};

}  // namespace

WoundMesh part_skin(const SkinPatch& patch, const Sweep& sweep, double grain, double growth) {
  WoundMesh mesh{sweep.rim(growth)};
  std::vector<std::array<Vec2, 2>> sides;
  sides.reserve(mesh.rim.size());
  for (std::size_t i = 0; i < mesh.rim.size(); ++i) {
    sides.push_back({mesh.rim[i].flat, mesh.rim[(i + 1) % mesh.rim.size()].flat});
  }
  mesh.outline = FlatSegments{std::move(sides)};
  SkinParter{patch, sweep, grain, mesh}.run(growth);
  return mesh;
}

}  // namespace prehend
