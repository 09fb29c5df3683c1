#include "collision/distance.hpp"

#include "collision/penetration.hpp"

// Bullet's own distance query works in single precision to about 0.1 mm, and a grasp that must not
// creep needs its gaps to a micrometre. It is used for overlapping cores alone.

namespace prehend {
namespace {

/// Up to four points of the Minkowski difference, and their weights in its nearest point.
class Simplex {
 public:
  void add(const Vec3& on_a, const Vec3& on_b) { corners_[size_++] = {on_a - on_b, on_a, 0.0}; }

  /// Keeps the corners of the part nearest to the origin, and returns the nearest point.
  Vec3 reduce() {
    if (size_ == 1) {
      corners_[0].weight = 1.0;
    } else if (size_ == 2) {
      weigh_edge(0, 1);
    } else if (size_ == 3) {
      weigh_face(0, 1, 2);
    } else if (!weigh_tetrahedron()) {
      return Vec3{0.0};
    }
    const Vec3 point = nearest();
    size_ = static_cast<std::size_t>(
        std::remove_if(corners_.begin(), corners_.begin() + size_,
                       [](const Corner& corner) { return corner.weight <= 0.0; }) -
        corners_.begin());
    return point;
  }

  [[nodiscard]] Vec3 on_a() const {
    Vec3 point{0.0};
    for (std::size_t i = 0; i < size_; ++i) {
      point += corners_[i].weight * corners_[i].on_a;
    }
    return point;
  }

 private:
  struct Corner {
    Vec3 point;
    Vec3 on_a;
    double weight;
  };

  [[nodiscard]] Vec3 nearest() const {
    Vec3 point{0.0};
    for (std::size_t i = 0; i < size_; ++i) {
      point += corners_[i].weight * corners_[i].point;
    }
    return point;
  }

  void clear_weights() {
    for (std::size_t i = 0; i < size_; ++i) {
      corners_[i].weight = 0.0;
    }
  }

  void weigh_edge(std::size_t i, std::size_t j) {
    clear_weights();
    corners_[j].weight = nearest_fraction(corners_[i].point, corners_[j].point, Vec3{0.0});
    corners_[i].weight = 1.0 - corners_[j].weight;
  }

  /// Keeps the weights of the nearest of several tries.
  struct Best {
    double distance = infinity;
    std::array<double, 4> weights{};
  };
  void remember(Best& best) const {
    if (const double distance = length_squared(nearest()); distance < best.distance) {
      best.distance = distance;
      for (std::size_t i = 0; i < size_; ++i) {
        best.weights[i] = corners_[i].weight;
      }
    }
  }
  void recall(const Best& best) {
    for (std::size_t i = 0; i < size_; ++i) {
      corners_[i].weight = best.weights[i];
    }
  }

  void weigh_face(std::size_t i, std::size_t j, std::size_t k) {
    const Vec3& a = corners_[i].point;
    const Vec3& b = corners_[j].point;
    const Vec3& c = corners_[k].point;
    const Vec3 normal = glm::cross(b - a, c - a);
    const Vec3 areas{glm::dot(normal, glm::cross(b, c - b)), glm::dot(normal, glm::cross(c, a - c)),
                     glm::dot(normal, glm::cross(a, b - a))};
    if (smallest(areas) > 0.0) {
      const Vec3 weights = areas / (areas.x + areas.y + areas.z);
      clear_weights();
      corners_[i].weight = weights.x;
      corners_[j].weight = weights.y;
      corners_[k].weight = weights.z;
      return;
    }
    const std::array<std::size_t, 5> ring{i, j, k, i, j};
    Best best;
    for (std::size_t corner = 0; corner < 3; ++corner) {
      if (areas[static_cast<int>(corner)] <= 0.0) {
        weigh_edge(ring[corner + 1], ring[corner + 2]);
        remember(best);
      }
    }
    recall(best);
  }

  /// False if the origin is inside. The newest corner is nearer than the face opposite to it.
  bool weigh_tetrahedron() {
    Best best;
    const Vec3& apex = corners_[3].point;
    for (std::size_t left_out = 0; left_out < 3; ++left_out) {
      const std::size_t i = (left_out + 1) % 3;
      const std::size_t j = (left_out + 2) % 3;
      const Vec3 normal = glm::cross(corners_[i].point - apex, corners_[j].point - apex);
      if (glm::dot(normal, apex) * glm::dot(normal, corners_[left_out].point - apex) >= 0.0) {
        weigh_face(i, j, 3);
        remember(best);
      }
    }
    recall(best);
    return best.distance < infinity;
  }

  std::array<Corner, 4> corners_;
  std::size_t size_ = 0;
};

/// The nearest points of two segments, by alternating projections from the lines' nearest point.
void nearest_on_axes(const PlacedConvex& a, const PlacedConvex& b, Separation& result) {
  const Segment p{a.to_world(a.shape->axis().start), a.to_world(a.shape->axis().end)};
  const Segment q{b.to_world(b.shape->axis().start), b.to_world(b.shape->axis().end)};
  const Vec3 normal = glm::cross(p.end - p.start, q.end - q.start);
  const double squared = length_squared(normal);
  const double fraction =
      squared > 1e-20 ? glm::dot(glm::cross(q.start - p.start, q.end - q.start), normal) / squared
                      : 0.5;
  const Vec3 guess = glm::mix(p.start, p.end, std::clamp(fraction, 0.0, 1.0));
  result.on_b = glm::mix(q.start, q.end, nearest_fraction(q.start, q.end, guess));
  result.on_a = glm::mix(p.start, p.end, nearest_fraction(p.start, p.end, result.on_b));
  result.normal = direction_or(result.on_a - result.on_b, direction_or(normal, unit_y));
}

/// False unless a is a capsule whose nearest point is beside the wall of the cylinder b.
bool nearest_on_wall(const PlacedConvex& a, const PlacedConvex& b, Separation& result) {
  const double radius = b.shape->cylinder_radius();
  if (radius == 0.0 || !a.shape->is_capsule()) {
    return false;
  }
  const Vec3 start = b.to_local(a.to_world(a.shape->axis().start));
  const Vec3 end = b.to_local(a.to_world(a.shape->axis().end));
  const Vec3 point =
      glm::mix(start, end, nearest_fraction(reject(start, unit_y), reject(end, unit_y), Vec3{0.0}));
  const Vec3 out = reject(point, unit_y);
  const double distance = glm::length(out);
  if (distance <= radius || std::abs(point.y) > b.shape->axis().end.y) {
    return false;
  }
  result.normal = b.rotation * (out / distance);
  result.on_a = b.to_world(point);
  result.on_b = result.on_a - (distance - radius) * result.normal;
  return true;
}

enum class Cores { far, near, overlapping };

/// It begins along `result.normal`, which for far cores is left as a direction that parts them.
Cores nearest_on_cores(const PlacedConvex& a, const PlacedConvex& b, double reach,
                       Separation& result) {
  constexpr double touching = 1e-7;
  constexpr double precision = 1e-8;
  Simplex simplex;
  Vec3 offset = result.normal;
  double distance = infinity;
  for (int round = 0; round < 48; ++round) {
    const Vec3 direction = round == 0 ? offset : offset / distance;
    const Vec3 on_a = a.support(-direction, result.vertex_a);
    const Vec3 on_b = b.support(direction, result.vertex_b);
    const double at_least = glm::dot(on_a - on_b, direction);
    if (at_least > reach) {
      return Cores::far;
    }
    if (distance - at_least < precision) {
      break;
    }
    simplex.add(on_a, on_b);
    const Vec3 nearer = simplex.reduce();
    const double nearer_distance = glm::length(nearer);
    if (nearer_distance < touching) {
      return at_least > 0.0 && round > 0 ? Cores::near : Cores::overlapping;
    }
    if (nearer_distance >= distance) {
      break;
    }
    offset = nearer;
    distance = nearer_distance;
    result.on_a = simplex.on_a();
    result.on_b = result.on_a - offset;
    result.normal = offset / distance;
  }
  return Cores::near;
}

/// A shape that cuts a triangle leaves by the face that its middle is over, unless it has only
/// grazed an edge. The least depth would often lead sideways, into the next triangle.
void deepest_in_triangle(const PlacedConvex& a, const PlacedConvex& triangle, Separation& result) {
  const Triangle corners = triangle.shape->corners();
  const Vec3 corner = triangle.to_world(corners[0]);
  Vec3 normal = triangle.rotation * glm::normalize(area_vector(corners));
  normal *= std::copysign(1.0, glm::dot(normal, a.to_world(a.shape->bounds().centre()) - corner));
  const Vec3 lowest = a.support(-normal, result.vertex_a);
  const double depth = glm::dot(corner - lowest, normal);
  if (depth < millimetre || !deepest_points(a, triangle, result) ||
      depth < 3.0 * glm::dot(result.on_b - result.on_a, result.normal)) {
    result.on_a = lowest;
    result.on_b = lowest + depth * normal;
    result.normal = normal;
  }
}

}  // namespace

std::optional<Separation> separation(const PlacedConvex& a, const PlacedConvex& b, double margin,
                                     SearchHint* hint) {
  Separation result;
  if (a.shape->is_capsule() && b.shape->is_capsule()) {
    nearest_on_axes(a, b, result);
  } else if (!nearest_on_wall(a, b, result)) {
    const double reach = margin + a.shape->largest_radius() + b.shape->largest_radius();
    if (hint != nullptr && hint->direction != Vec3{0.0}) {
      result.normal = b.rotation * hint->direction;
      result.vertex_b = hint->vertex_b < b.shape->vertices().size() ? hint->vertex_b : 0;
    } else {
      result.normal = direction_or(
          a.to_world(a.shape->bounds().centre()) - b.to_world(b.shape->bounds().centre()), unit_y);
    }
    const Cores cores = nearest_on_cores(a, b, reach, result);
    if (hint != nullptr) {
      *hint = {glm::normalize(result.normal * b.rotation), result.vertex_b};
    }
    if (cores == Cores::overlapping && b.shape->is_triangle()) {
      deepest_in_triangle(a, b, result);
    } else if (cores == Cores::far ||
               (cores == Cores::overlapping && !deepest_points(a, b, result))) {
      return std::nullopt;
    }
  }
  result.gap = glm::dot(result.on_a - result.on_b, result.normal) - a.radius_at(result.on_a) -
               b.radius_at(result.on_b);
  return result.gap <= margin ? std::optional{result} : std::nullopt;
}

}  // namespace prehend
