#include "planner/target.hpp"

#include "physics/materials.hpp"

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

Mesh placed_mesh(const SceneObject& object, const Body& body) {
  Mesh mesh = mesh_of(object.shape);
  for (Vec3& position : mesh.positions) {
    position = body.pose() * position;
  }
  return mesh;
}

/// A handle that ends at +X, and how slender it is.
std::pair<double, Bounds> slender_end(std::span<const Vec3> points) {
  constexpr double slice = 4.0 * mm;
  const Bounds whole = bounds_of(points);
  std::vector<Bounds> slices(static_cast<std::size_t>(std::min(whole.size().x / slice, 1000.0)) +
                             1);
  for (const Vec3& point : points) {
    slices[std::min(static_cast<std::size_t>((whole.high.x - point.x) / slice), slices.size() - 1)]
        .add(point);
  }
  double broadest = 0.0;
  for (const Bounds& each : slices) {
    broadest = each.empty() ? broadest : std::max(broadest, each.size().z);
  }
  Bounds end;
  std::vector<Bounds> slender;
  double widths = 0.0;
  for (const Bounds& each : slices) {
    if (each.empty()) {
      continue;
    }
    if (each.size().z > std::min(0.55 * broadest, 42.0 * mm)) {
      break;
    }
    end.add(slender.emplace_back(each));
    widths += each.size().z * slice;
  }
  // A corner is as broad as it is long. What lies aslant is broader as a whole than in any slice.
  const double length = end.empty() ? 0.0 : end.size().x;
  if (length <= 15.0 * mm || square(length) <= 1.25 * widths ||
      end.size().z >= 0.6 * broadest + 10.0 * mm) {
    return {};
  }
  // A round body's first slices are slender too, but broader or taller than the handle's.
  Bounds handle;
  for (std::size_t i = 0; i < slender.size(); ++i) {
    const Vec3 most = handle.empty() ? Vec3{0.0} : handle.size();
    if (i + 3 >= slender.size() && i >= 3 &&
        (slender[i].size().z > 1.2 * most.z + mm || slender[i].size().y > 1.2 * most.y + mm)) {
      break;
    }
    handle.add(slender[i]);
  }
  return {length / handle.size().z, handle};
}

}  // namespace

std::optional<Zone> find_handle(std::span<const SurfaceSample> samples, const Vec3& up) {
  std::optional<Zone> best;
  double most = 0.0;
  std::vector<Vec3> points(samples.size());
  for (int turn = 0; turn < 72; ++turn) {
    const Quat frame = aim(glm::angleAxis(5.0 * turn * degree, up) * perpendicular(up), up);
    const Mat3 axes = glm::mat3_cast(frame);
    std::transform(samples.begin(), samples.end(), points.begin(),
                   [&](auto& each) { return each.position * axes; });
    if (const auto [slenderness, box] = slender_end(points); slenderness > most) {
      most = slenderness;
      best = Zone{{Vec3{0.0}, frame}, box};
    }
  }
  return best;
}

Target::Target(const SimulationState& where, std::size_t which, Side hand)
    : state{where},
      number{which},
      side{hand},
      object{state.scene().objects[number]},
      body{state.world().bodies()[number]},
      mesh{placed_mesh(object, body)},
      tree{mesh},
      bounds{bounds_of(mesh.positions)},
      friction{object.friction.value_or(
          state.settings().materials.between(Material::skin, object.material).friction)} {
  std::vector<Triangle> triangles(mesh.faces.size());
  std::transform(mesh.faces.begin(), mesh.faces.end(), triangles.begin(),
                 [&](const Face& face) { return mesh.triangle(face); });
  samples = sample_surface(triangles, 4000);
  for (int turn = 0; turn < 36; ++turn) {
    const Vec3 across = glm::angleAxis(5.0 * turn * degree, unit_y) * unit_x;
    const auto [low, high] = std::minmax_element(
        samples.begin(), samples.end(),
        [&](auto& a, auto& b) { return glm::dot(b.position - a.position, across) > 0.0; });
    width = std::min(width, glm::dot(high->position - low->position, across));
  }
  for (const Part& part : object.parts) {
    parts[static_cast<std::size_t>(part.kind)] =
        Zone{body.pose(), {part.centre - part.size / 2.0, part.centre + part.size / 2.0}};
  }
  std::optional<Zone>& handle = parts[static_cast<std::size_t>(Part::Kind::handle)];
  for (const Vec3& up : {unit_y, body.rotation()[1]}) {
    handle = handle ? handle : find_handle(samples, up);
  }
}

bool Target::carries(const Body& other) const {
  return other.definition().joint ||
         (other.bounds().overlaps(bounds, mm) && other.bounds().low.y > bounds.low.y + mm &&
          other.centre().y > bounds.low.y);
}

std::size_t Target::neighbours() const {
  const std::span<const Body> bodies = state.world().bodies();
  return static_cast<std::size_t>(
      std::count_if(bodies.begin(), bodies.end(), [&](const Body& other) {
        return &other != &body && !other.is_mounted() &&
               other.bounds().overlaps(bounds, 15.0 * mm) &&
               !(carries(other) && tree.first_hit({other.centre(), other.centre() - unit_y}));
      }));
}

std::size_t settle(SimulationState& simulation, std::span<const std::size_t> objects) {
  std::size_t steps = 0;
  for (int still = 0; still < 9 && steps < 270; ++steps) {
    simulation.step();
    const auto rests = [&](std::size_t object) {
      return is_still(simulation.world().bodies()[object]);
    };
    still = std::all_of(objects.begin(), objects.end(), rests) ? still + 1 : 0;
  }
  return steps;
}

Attributes Target::attributes() const {
  const double girth = anatomy().girth;
  Attributes found;
  found[is_hot] = object.temperature >= 50.0;
  found[is_heavy] = body.definition().mass.value_or(infinity) >= 0.4;
  found[is_fragile] = object.fragile;
  // It topples before it has leant 35°.
  found[is_tall] =
      width / 2.0 < 0.7 * (body.centre().y - bounds.low.y) && bounds.size().y > 70.0 * mm * girth;
  found[has_handle] = parts[static_cast<std::size_t>(Part::Kind::handle)].has_value();
  found[is_jointed] = body.definition().joint.has_value();
  found[is_small] = width <= 20.0 * mm * girth && largest(bounds.size()) < 60.0 * mm * girth;
  found[is_low] = bounds.size().y < 60.0 * mm * girth;
  return found;
}

}  // namespace prehend
