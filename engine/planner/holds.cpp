#include "planner/holds.hpp"

#include <map>

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

/// From a point straight through the solid: to where that first comes out, and to where it last
/// does.
void add_opposites(const Target& target, const SurfaceSample& sample, double widest,
                   std::vector<Hold>& holds) {
  const Vec3 near = sample.position - 0.3 * mm * sample.normal;
  const Vec3 far = sample.position - widest * sample.normal;
  for (const Segment& ray : {Segment{near, far}, Segment{far, near}}) {
    if (const auto hit = target.tree.first_hit(ray);
        hit && glm::dot(hit->normal, sample.normal) < -0.75) {
      holds.push_back({(sample.position + hit->position) / 2.0, sample.normal,
                       glm::distance(sample.position, hit->position),
                       glm::length(hit->normal + sample.normal) / 0.7});
    }
  }
}

/// A flat thing has next to no sides, so it is also taken across its outline as seen from above.
void add_crossings(const Target& target, const Vec3& axis, double widest,
                   std::vector<Hold>& holds) {
  constexpr double strip = 7.0 * mm;
  const Vec3 along = glm::cross(axis, unit_y);
  const Vec3& centre = target.body.centre();
  std::map<long, Bounds> strips;
  for (const SurfaceSample& sample : target.samples) {
    if (const Vec3 offset = sample.position - centre;
        sample.position.y > target.bounds.high.y - 45.0 * mm) {
      strips[std::lround(std::floor(glm::dot(offset, along) / strip))].add(
          {glm::dot(offset, axis), offset.y, glm::dot(offset, along)});
    }
  }
  for (const auto& [place, before] : strips) {
    if (const auto next = strips.find(place + 1); next != strips.end()) {
      Bounds both = before;
      both.add(next->second);
      const double slope = std::max(std::abs(next->second.low.x - before.low.x),
                                    std::abs(next->second.high.x - before.high.x)) /
                           strip;
      if (both.size().x < widest && slope < 0.6) {
        const Vec3 middle = both.centre();
        holds.push_back({centre + middle.x * axis + middle.z * along +
                             unit_y * std::max(middle.y - 3.0 * mm, both.high.y - 22.0 * mm),
                         axis, both.size().x, slope / 0.6});
      }
    }
  }
}

}  // namespace

std::vector<Hold> find_holds(const Target& target, double widest) {
  std::vector<Hold> all;
  const std::optional<Zone>& handle = target.parts[static_cast<std::size_t>(Part::Kind::handle)];
  for (std::size_t i = 0; i < target.samples.size(); ++i) {
    if (i % 4 == 0 || (handle && handle->holds(target.samples[i].position, mm))) {
      add_opposites(target, target.samples[i], widest, all);
    }
  }
  for (int turn = 0; turn < 24; ++turn) {
    add_crossings(target, glm::angleAxis(turn * pi / 24.0, unit_y) * unit_x, widest, all);
  }
  std::stable_sort(all.begin(), all.end(),
                   [](const Hold& a, const Hold& b) { return a.slant < b.slant; });
  std::vector<Hold> distinct;
  for (const Hold& hold : all) {
    if (std::none_of(distinct.begin(), distinct.end(), [&](const Hold& other) {
          return length_squared(other.centre - hold.centre) < square(7.0 * mm) &&
                 std::abs(glm::dot(other.axis, hold.axis)) > 0.94 &&
                 std::abs(other.width - hold.width) < 10.0 * mm;
        })) {
      distinct.push_back(hold);
    }
  }
  return distinct;
}

}  // namespace prehend
