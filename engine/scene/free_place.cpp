#include "scene/free_place.hpp"

#include "scene/picker.hpp"
#include "scene/stage.hpp"

namespace prehend {

Vec3 free_place(const Simulation& simulation, const Bounds& box) {
  const std::span<const Body> bodies = stage_of(simulation).world().bodies();
  // Where things started, and not where they may have rolled to.
  Bounds area;
  for (const Body& body : bodies) {
    if (!body.is_fixed()) {
      const Pose& start = body.definition().pose;
      area.add(body.shape().bounds().moved(glm::mat3_cast(start.rotation), start.position));
    }
  }
  if (area.empty()) {
    area.add(Vec3{0.0, 0.75, -0.4});
  }
  const Vec3 foot{box.centre().x, box.low.y, box.centre().z};
  const Vec3 middle{area.centre().x, area.high.y + 0.05, area.centre().z};

  // Outward along a sunflower's spiral, which covers the plane evenly.
  Picker picker;
  for (int seed = 0; seed < 600; ++seed) {
    const Vec3 above =
        middle + 0.03 * std::sqrt(seed) * Vec3{std::sin(2.4 * seed), 0.0, std::cos(2.4 * seed)};
    const Vec3 below{above.x, area.low.y - 0.05, above.z};
    const auto ground = picker.first_hit(simulation, {above, below}, Motion::fixed);
    if (!ground) {
      continue;
    }
    const Vec3 translation = ground->position + unit_y * millimetre - foot;
    const Bounds there = box.moved(Mat3{1.0}, translation);
    if (std::none_of(bodies.begin(), bodies.end(), [&](const Body& body) {
          return !body.is_fixed() && body.bounds().overlaps(there, 0.07);
        })) {
      return translation;
    }
  }
  return middle - foot;
}

}  // namespace prehend
