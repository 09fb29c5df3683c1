#include "analysis/contact_map.hpp"

#include <set>

#include "hand/side.hpp"
#include "rig/posed_skin.hpp"

namespace prehend {
namespace {

constexpr double cell_size = 2.0 * millimetre;
/// N. A lighter touch leaves no mark.
constexpr double least_marking_force = 0.02;
/// A place's touch is replaced by one that is so many times as hard. A steady grip then soon stops
/// changing the map.
constexpr double harder = 1.02;

/// In the object's frame, as it now is.
std::vector<Touch> present_touches(const Simulation& simulation, ObjectId object) {
  std::vector<Touch> contacts;
  for (const Side side : both_sides) {
    for (const HandContact& contact : simulation.contacts(side)) {
      if (contact.object == object) {
        const Pose back = inverse(simulation.object_pose(object));
        contacts.push_back({back * contact.point, back.rotation * -contact.normal,
                            glm::dot(contact.force, contact.normal)});
      }
    }
  }
  // A pad meets a soft thing at many points, and a hard one at few.
  std::vector<Touch> touches;
  for (Touch touch : contacts) {
    touch.force = 0.0;
    for (const Touch& other : contacts) {
      const bool is_same_side = glm::dot(other.normal, touch.normal) > 0.0;
      touch.force += is_same_side ? other.force * std::max(touch.falloff(other.point), 0.0) : 0.0;
    }
    if (touch.force >= least_marking_force) {
      touches.push_back(touch);
    }
  }
  return touches;
}

/// Takes each back by the motion of the skin near it.
void unpose(std::span<Touch> touches, const PosedSkin& posed) {
  // Weights vary slowly, so any vertex nearby will do.
  constexpr std::size_t most_samples = 2000;
  const LiveSkin& skin = *posed.skin;
  const SkinningJob job = prepare_skinning(posed.copies.front().first, posed.bones);
  std::vector<std::pair<Vec3, Transform>> samples;
  for (std::size_t i = 0; i < skin.weights.size(); i += skin.weights.size() / most_samples + 1) {
    const Transform motion = vertex_transform(job, skin.weights[i]);
    samples.emplace_back(motion * skin.mesh.positions[i], motion);
  }
  for (Touch& touch : touches) {
    const Transform back = inverse(
        std::min_element(samples.begin(), samples.end(), [&](auto& a, auto& b) {
          return length_squared(a.first - touch.point) < length_squared(b.first - touch.point);
        })->second);
    if (const Vec3 point = back * touch.point; is_finite(point)) {
      touch = {point, back.versor.rotor.coefficients * touch.normal, touch.force};
    }
  }
}

/// Finds the material that has moved to it, by Newton's method from the nearest node.
void undeform(Touch& touch, const Deformation& deformation) {
  const Lattice& lattice = *deformation.lattice;
  const std::vector<Vec3>& shifts = deformation.displacements;
  Vec3 rest = touch.point;
  double least = infinity;
  for (std::size_t node = 0; node < shifts.size(); ++node) {
    if (const double gap = length_squared(lattice.nodes[node] + shifts[node] - touch.point);
        gap < least) {
      least = gap;
      rest = lattice.nodes[node];
    }
  }
  Mat3 gradient{1.0};
  for (int round = 0; round < 4; ++round) {
    const Embedding place = lattice.embed(rest);
    const Vec3 shift = lattice.value_at(place, shifts);
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 along = Mat3{1.0}[axis];
      gradient[axis] = along + (lattice.value_at({place.cell, place.at + along}, shifts) - shift) /
                                   lattice.grid.spacing[axis];
    }
    const Vec3 move = glm::inverse(gradient) * (touch.point - rest - shift);
    rest += is_finite(move) ? clamp_length(move, lattice.grid.side()) : Vec3{0.0};
  }
  touch = {rest, direction_or(glm::transpose(gradient) * touch.normal, touch.normal), touch.force};
}

}  // namespace

bool TouchedSurface::add(const Simulation& simulation, ObjectId object) {
  std::vector<Touch> touches = present_touches(simulation, object);
  const std::shared_ptr<const PosedSkin> posed =
      touches.empty() ? nullptr : simulation.skin(object);
  if (posed && simulation.object(object).motion == Motion::fixed) {
    unpose(touches, *posed);
  }
  bool has_changed = false;
  for (Touch& touch : touches) {
    if (posed && posed->deformation.lattice) {
      undeform(touch, posed->deformation);
    }
    const Coordinates cell{glm::floor(touch.point / cell_size)};
    const int axis = longest_axis(glm::abs(touch.normal));
    Touch& known = hardest_[{cell.x, cell.y, cell.z, touch.normal[axis] > 0.0 ? axis : axis + 3}];
    if (touch.force > harder * known.force) {
      known = touch;
      has_changed = true;
    }
  }
  return has_changed;
}

std::vector<Touch> TouchedSurface::touches() const {
  std::vector<Touch> all(hardest_.size());
  std::transform(hardest_.begin(), hardest_.end(), all.begin(),
                 [](auto& each) { return each.second; });
  return all;
}

void ContactMap::add(const Simulation& simulation) {
  ++steps_;
  std::set<ObjectId> pressed;
  for (const Side side : both_sides) {
    for (const HandContact& contact : simulation.contacts(side)) {
      pressed.insert(contact.object);
    }
  }
  for (const ObjectId object : pressed) {
    if (Entry& entry = entries_[object];
        simulation.has_object(object) && entry.surface.add(simulation, object)) {
      entry.revision = steps_;
    }
  }
  std::erase_if(entries_, [&](auto& each) {
    return each.second.revision == 0 || !simulation.has_object(each.first);
  });
}

}  // namespace prehend
