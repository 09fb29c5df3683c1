#include "analysis/contact_marks.hpp"

#include <glm/gtc/color_space.hpp>

#include "mesh/surface_index.hpp"

namespace prehend {
namespace {

constexpr double longest_marked_edge = 2.0 * millimetre;

/// A k-d tree, kept in the order of the list itself.
class TouchTree {
 public:
  explicit TouchTree(std::vector<Touch> touches) : touches_{std::move(touches)} {
    arrange(touches_, 0);
  }

  /// Gives `stops` each touch within reach, until it returns true. Returns whether it did.
  template <typename Stops>
  bool search(const Vec3& place, double reach, const Stops& stops) const {
    return search(touches_, 0, place, reach, stops);
  }

 private:
  static void arrange(std::span<Touch> part, int axis) {
    if (const std::size_t half = part.size() / 2; half > 0) {
      std::nth_element(part.begin(), part.begin() + std::ssize(part) / 2, part.end(),
                       [&](auto& a, auto& b) { return a.point[axis] < b.point[axis]; });
      arrange(part.first(half), (axis + 1) % 3);
      arrange(part.subspan(half + 1), (axis + 1) % 3);
    }
  }

  template <typename Stops>
  static bool search(std::span<const Touch> part, int axis, const Vec3& place, double reach,
                     const Stops& stops) {
    if (part.empty()) {
      return false;
    }
    const std::size_t half = part.size() / 2;
    const Vec3 offset = place - part[half].point;
    const int next = (axis + 1) % 3;
    return (length_squared(offset) < square(reach) && stops(part[half])) ||
           (offset[axis] < reach && search(part.first(half), next, place, reach, stops)) ||
           (offset[axis] > -reach && search(part.subspan(half + 1), next, place, reach, stops));
  }

  std::vector<Touch> touches_;
};

/// A pad sinks into what is soft, and convex pieces stand off what is drawn.
void move_onto(const Mesh& mesh, std::span<Touch> touches) {
  Mesh surface{mesh.positions, mesh.faces};
  std::erase_if(surface.faces, is_removed);
  const SurfaceIndex index{surface};
  for (Touch& touch : touches) {
    if (const auto nearest = index.nearest_within(Touch::radius, touch.point, 0)) {
      touch.point = nearest->position;
    }
  }
}

struct MarkValue {
  /// Positive within a mark.
  double level = -1.0;
  double force = 0.0;
};

MarkValue mark_at(const TouchTree& tree, const Vec3& point, const Vec3& normal) {
  MarkValue value;
  tree.search(point, Touch::radius + longest_marked_edge, [&](const Touch& touch) {
    // The far side of a thin wall, and a face round a corner, are not touched.
    const double level =
        std::min(touch.falloff(point), 4.0 * (glm::dot(normal, touch.normal) - 0.1));
    value = {std::max(value.level, level), std::max(value.force, level * touch.force)};
    return false;
  });
  return value;
}

class SkinMarker {
 public:
  SkinMarker(SkinnedMesh& skin, const TouchTree& tree)
      : skin_{skin},
        width_{width_of(skin.weights)},
        finish_{static_cast<std::uint16_t>(skin.finishes.size())} {
    added_ = subdivide(skin, [&](const Vec3& from, const Vec3& to) {
      const double length = glm::distance(from, to);
      return length > longest_marked_edge &&
             tree.search((from + to) / 2.0, Touch::radius + length, [](auto&) { return true; });
    });
    for (std::size_t vertex = 0; vertex < skin.weights.size(); ++vertex) {
      values_.push_back(mark_at(tree, skin.mesh.positions[vertex], skin.mesh.normals[vertex]));
    }
    skin.finishes.push_back({.gloss = Gloss{}, .is_lit_already = true});
    skin.mesh.colors.resize(skin.weights.size(), glm::vec4{1.0F});
    skin.mesh.uvs.resize(skin.weights.size(), glm::vec2{0.0F});
  }

  std::vector<EdgePoint> mark() {
    for (std::size_t face = 0, count = skin_.mesh.faces.size(); face < count; ++face) {
      cut_along_outline(face);
    }
    for (std::size_t face = 0; face < skin_.mesh.faces.size(); ++face) {
      if (Face& corners = skin_.mesh.faces[face];
          !is_removed(corners) && count_within(corners) > 0) {
        corners = {colored(corners[0]), colored(corners[1]), colored(corners[2])};
        skin_.face_finishes[face] = finish_;
      }
    }
    return std::move(added_);
  }

 private:
  [[nodiscard]] bool is_within(Index vertex) const { return values_[vertex].level > 0.0; }
  [[nodiscard]] std::ptrdiff_t count_within(const Face& face) const {
    return std::count_if(face.begin(), face.end(), [&](Index each) { return is_within(each); });
  }

  Index vertex_at(const EdgePoint& point) {
    const auto [known, is_new] = known_.try_emplace({point.from, point.to}, values_.size());
    if (is_new) {
      add_vertex(skin_, added_.emplace_back(point), width_);
      values_.push_back({0.0, 0.0});
    }
    return known->second;
  }

  Index on_outline(Index a, Index b) {
    const auto [from, to] = std::minmax(a, b);
    const double share = values_[from].level / (values_[from].level - values_[to].level);
    return vertex_at({from, to, std::clamp(share, 0.02, 0.98)});
  }

  void cut_along_outline(std::size_t face) {
    Face corners = skin_.mesh.faces[face];
    if (count_within(corners) % 3 == 0) {
      return;
    }
    while (is_within(corners[1]) != is_within(corners[2])) {
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
    }
    const auto [lone, next, last] = corners;
    const Index start = on_outline(lone, next);
    const Index end = on_outline(last, lone);
    skin_.mesh.faces[face] = {lone, start, end};
    skin_.mesh.faces.insert(skin_.mesh.faces.end(), {{start, next, last}, {start, last, end}});
    skin_.face_finishes.resize(skin_.mesh.faces.size(), std::uint16_t{skin_.face_finishes[face]});
  }

  /// A copy, since faces outside the outline may share it.
  Index colored(Index vertex) {
    const Index copy = vertex_at({vertex, vertex, 0.0});
    const double force = values_[vertex].force;
    skin_.mesh.colors[copy] = {glm::convertSRGBToLinear(scale_color(place_on_scale(force))), 1.0F};
    skin_.mesh.uvs[copy] = {force, 0.0F};
    return copy;
  }

  SkinnedMesh& skin_;
  std::size_t width_;
  std::uint16_t finish_;
  std::vector<EdgePoint> added_;
  /// One for each vertex.
  std::vector<MarkValue> values_;
  /// By the ends of their edges.
  std::map<std::pair<Index, Index>, Index> known_;
};

}  // namespace

double place_on_scale(double force) {
  return std::log(std::clamp(force, least_colored_force, most_colored_force) /
                  least_colored_force) /
         std::log(most_colored_force / least_colored_force);
}

Vec3 scale_color(double place) {
  constexpr std::array<Vec3, 5> stops{{{0.14, 0.05, 0.36},
                                       {0.5, 0.12, 0.55},
                                       {0.87, 0.25, 0.3},
                                       {0.99, 0.62, 0.1},
                                       {1.0, 0.98, 0.62}}};
  const double along = place * (stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(along), stops.size() - 2);
  return glm::mix(stops[below], stops[below + 1], along - static_cast<double>(below));
}

std::vector<EdgePoint> mark_touches(SkinnedMesh& skin, std::vector<Touch> touches) {
  move_onto(skin.mesh, touches);
  return SkinMarker{skin, TouchTree{std::move(touches)}}.mark();
}

}  // namespace prehend
