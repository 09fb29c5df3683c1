#include "surgery/walls.hpp"

#include <map>

// No ray is cast to learn what is inside the solid. Each piercing changes the count of shells round
// a point of the tool's edge by one, and the least count along the edges is taken to be none.

namespace prehend {
namespace {

/// As the wall on `facet` runs along it, which is against the tool's own order.
struct ToolEdge {
  Index from;
  Index to;
  Index facet;
  Index other_facet;

  struct Crossing {
    double along;
    int change;
    Index spot;
  };
  std::vector<Crossing> crossings;
};

std::optional<std::vector<ToolEdge>> pierced_edges(const Edit& edit, const ConvexHull& tool,
                                                   const Mouth& mouth) {
  std::map<Edge, Index> facets;
  for (Index facet = 0; facet < tool.facets.size(); ++facet) {
    const std::vector<Index>& corners = tool.facets[facet].corners;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      facets[{corners[(i + 1) % corners.size()], corners[i]}] = facet;
    }
  }
  std::vector<ToolEdge> edges;
  for (const auto& [edge, facet] : facets) {
    if (const auto other = facets.find({edge.to, edge.from});
        other != facets.end() && edge.from < edge.to) {
      edges.push_back({edge.from, edge.to, facet, other->second});
    }
  }
  for (const Mouth::Piercing& each : mouth.piercings) {
    const auto edge = std::find_if(edges.begin(), edges.end(), [&](const ToolEdge& candidate) {
      return std::minmax(candidate.facet, candidate.other_facet) ==
             std::minmax(each.arriving, each.leaving);
    });
    if (edge == edges.end()) {
      return std::nullopt;
    }
    const Vec3 along = tool.vertices[edge->to] - tool.vertices[edge->from];
    edge->crossings.push_back(
        {glm::dot(edit.at(each.spot) - tool.vertices[edge->from], along) / length_squared(along),
         each.arriving == edge->facet ? 1 : -1, each.spot});
  }
  for (ToolEdge& edge : edges) {
    std::sort(edge.crossings.begin(), edge.crossings.end(),
              [](auto& a, auto& b) { return a.along < b.along; });
  }
  return edges;
}

/// For each of the tool's corners, from an arbitrary zero. None if two ways round disagree.
std::optional<std::vector<int>> relative_depths(std::size_t corners,
                                                std::span<const ToolEdge> edges) {
  std::vector<std::optional<int>> depths(corners);
  depths[edges.front().from] = 0;
  for (bool is_growing = true; is_growing;) {
    is_growing = false;
    for (const ToolEdge& edge : edges) {
      int change = 0;
      for (const ToolEdge::Crossing& crossing : edge.crossings) {
        change += crossing.change;
      }
      std::optional<int>& from = depths[edge.from];
      std::optional<int>& to = depths[edge.to];
      if (from.has_value() != to.has_value()) {
        from = from ? *from : *to - change;
        to = *from + change;
        is_growing = true;
      } else if (from && *to != *from + change) {
        return std::nullopt;
      }
    }
  }
  std::vector<int> known(corners);
  std::transform(depths.begin(), depths.end(), known.begin(),
                 [](auto& depth) { return depth.value_or(0); });
  return known;
}

/// A stretch so short that rounding may have made it does not count.
int least_depth(std::span<const ToolEdge> edges, std::span<const int> depths) {
  int least = *std::min_element(depths.begin(), depths.end());
  for (const ToolEdge& edge : edges) {
    int depth = depths[edge.from];
    for (std::size_t i = 0; i + 1 < edge.crossings.size(); ++i) {
      depth += edge.crossings[i].change;
      least = edge.crossings[i + 1].along - edge.crossings[i].along > 1e-6 ? std::min(least, depth)
                                                                           : least;
    }
  }
  return least;
}

/// Gives both facets the stretches of the edge that are within the solid.
void add_stretches(const ToolEdge& edge, std::span<const int> depths,
                   std::span<const Index> corner_spots, Mouth& mouth) {
  std::vector<Index> starts;
  std::vector<Index> ends;
  const auto add = [&](int change, Index spot) {
    std::vector<Index>& list = change > 0 ? starts : ends;
    list.insert(list.end(), static_cast<std::size_t>(std::abs(change)), spot);
  };
  add(depths[edge.from], corner_spots[edge.from]);
  for (const ToolEdge::Crossing& crossing : edge.crossings) {
    add(crossing.change, crossing.spot);
  }
  add(-depths[edge.to], corner_spots[edge.to]);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    mouth.rims[edge.facet].push_back({starts[i], ends[i]});
    mouth.rims[edge.other_facet].push_back({ends[i], starts[i]});
  }
}

/// With no edge pierced, the rims are loops within facets. They are holes if the rest is buried.
bool is_buried(const Edit& edit, const ConvexHull& tool, const Mouth& mouth) {
  double area = 0.0;
  for (std::size_t facet = 0; facet < mouth.rims.size(); ++facet) {
    for (const auto& [from, to] : mouth.rims[facet]) {
      area -= glm::dot(area_vector({tool.vertices.front(), edit.at(from), edit.at(to)}),
                       tool.facets[facet].plane.normal);
    }
  }
  return mouth.piercings.empty() && area < 0.0;
}

}  // namespace

bool add_walls(Edit& edit, const ConvexHull& tool, Mouth mouth,
               const std::function<Vec3(const Vec3&, const Vec3&)>& normal_at) {
  const std::optional<std::vector<ToolEdge>> edges = pierced_edges(edit, tool, mouth);
  std::optional<std::vector<int>> depths =
      edges ? relative_depths(tool.vertices.size(), *edges) : std::nullopt;
  if (!depths) {
    return false;
  }
  const int outside = least_depth(*edges, *depths) - (is_buried(edit, tool, mouth) ? 1 : 0);
  std::vector<Index> rim_spots;
  for (const std::vector<Edge>& rim : mouth.rims) {
    std::transform(rim.begin(), rim.end(), std::back_inserter(rim_spots),
                   [](const Edge& edge) { return edge.from; });
  }
  std::vector<Index> corner_spots(depths->size());
  for (std::size_t corner = 0; corner < corner_spots.size(); ++corner) {
    (*depths)[corner] -= outside;
    if ((*depths)[corner] != 0) {
      corner_spots[corner] = edit.add_inner_spot(tool.vertices[corner], rim_spots);
    }
  }
  for (const ToolEdge& edge : *edges) {
    add_stretches(edge, *depths, corner_spots, mouth);
  }
  if (!std::all_of(mouth.rims.begin(), mouth.rims.end(),
                   [](auto& rim) { return is_balanced(rim); })) {
    return false;
  }
  for (std::size_t facet = 0; facet < mouth.rims.size(); ++facet) {
    const Vec3 inward = -tool.facets[facet].plane.normal;
    const PlaneFrame flat{inward};
    for (const Region& region : find_regions(std::move(mouth.rims[facet]),
                                             [&](Index spot) { return flat(edit.at(spot)); })) {
      edit.add_inner_faces(triangulate(region),
                           [&](const Vec3& at) { return normal_at(at, inward); });
    }
  }
  return true;
}

}  // namespace prehend
