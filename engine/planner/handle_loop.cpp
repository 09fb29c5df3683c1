#include "planner/handle_loop.hpp"

#include "hand/kinematics.hpp"

#include "cga/millimetres.hpp"

namespace prehend {
namespace {

/// Level, from the vessel to the handle; along an axis of the handle's box if one is near that.
Vec3 outward_of(const Target& target, const Zone& handle) {
  const Vec3 outward = direction_or(
      reject(handle.pose * handle.box.centre() - target.body.centre(), unit_y), unit_x);
  for (const Vec3& axis : {unit_x, unit_y, unit_z}) {
    const Vec3 along = reject(handle.pose.rotation * axis, unit_y);
    if (const double cosine = glm::dot(along, outward); std::abs(cosine) > 0.95) {
      return glm::normalize(along * cosine);
    }
  }
  return outward;
}

}  // namespace

// It is seen from the side, as a grid of cells that the object does or does not hide.
std::optional<HandleLoop> HandleLoop::of(const Target& target) {
  const std::optional<Zone>& handle = target.parts[static_cast<std::size_t>(Part::Kind::handle)];
  if (!handle) {
    return std::nullopt;
  }
  const Vec3 outward = outward_of(target, *handle);
  const Vec3 across = glm::cross(outward, unit_y);
  const Pose middle{handle->pose * handle->box.centre(), aim(-across, unit_y)};
  const Pose zone = inverse(middle) * handle->pose;
  const Bounds seen =
      handle->box.moved(glm::mat3_cast(zone.rotation), zone.position).widened(25.0 * mm);

  HandleLoop loop;
  loop.frame_ = middle * Pose{{seen.low.x, seen.low.y, 0.0}};
  loop.spacing_ = std::max(1.5 * mm, largest(seen.size()) / 150.0);
  loop.columns_ = static_cast<std::size_t>(seen.size().x / loop.spacing_);
  loop.cells_.resize(loop.columns_ * static_cast<std::size_t>(seen.size().y / loop.spacing_));
  for (std::size_t cell = 0; cell < loop.cells_.size(); ++cell) {
    const Vec3 point = loop.frame_ * loop.centre_of(cell);
    const Vec3 ray = across * largest(target.bounds.size());
    loop.cells_[cell] =
        target.tree.first_hit({point - ray, point + ray}) ? Cell::solid : Cell::empty;
  }
  std::vector<std::size_t> opening;
  for (std::size_t cell = 0; cell < loop.cells_.size(); ++cell) {
    if (std::vector<std::size_t> found = loop.enclosure_at(cell); found.size() > opening.size()) {
      opening = std::move(found);
    }
  }
  for (const std::size_t cell : opening) {
    loop.cells_[cell] = Cell::open;
    loop.bounds_.add(loop.centre_of(cell));
  }
  return opening.empty() ? std::nullopt : std::optional{std::move(loop)};
}

std::vector<std::size_t> HandleLoop::enclosure_at(std::size_t cell) {
  std::vector<std::size_t> found;
  const auto fill = [&](std::size_t each) {
    if (std::exchange(cells_[each], Cell::solid) == Cell::empty) {
      found.push_back(each);
    }
  };
  fill(cell);
  bool is_enclosed = true;
  std::size_t next = 0;
  while (next < found.size()) {
    const std::size_t at = found[next++];
    if (at < columns_ || at + columns_ >= cells_.size() || (at + 1) % columns_ < 2) {
      is_enclosed = false;
      continue;
    }
    for (const std::size_t neighbour : {at - 1, at + 1, at - columns_, at + columns_}) {
      fill(neighbour);
    }
  }
  return is_enclosed ? found : std::vector<std::size_t>{};
}

Vec3 HandleLoop::centre_of(std::size_t cell) const {
  const std::size_t row = cell / columns_;
  return spacing_ *
         Vec3{static_cast<double>(cell % columns_) + 0.5, static_cast<double>(row) + 0.5, 0.0};
}

bool HandleLoop::is_open(const Vec3& point) const {
  const Vec3 flat{point.x, point.y, 0.0};
  return bounds_.overlaps({flat, flat}, spacing_ / 2.0) &&
         cells_[static_cast<std::size_t>(point.y / spacing_) * columns_ +
                static_cast<std::size_t>(point.x / spacing_)] == Cell::open;
}

std::vector<Vec3> HandleLoop::places_with_room(double radius) const {
  std::vector<Vec3> places;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    bool has_room = cells_[cell] == Cell::open;
    for (int turn = 0; turn < 12 && has_room; ++turn) {
      has_room =
          is_open(centre_of(cell) + glm::angleAxis(turn * pi / 6.0, unit_z) * unit_x * radius);
    }
    if (has_room) {
      places.push_back(centre_of(cell));
    }
  }
  return places;
}

int HandleLoop::fingers_through(const Anatomy& anatomy, const HandPose& pose) const {
  const auto joints = openxr_joints(
      anatomy, forward_kinematics(anatomy, {inverse(frame_) * pose.wrist, pose.angles}));
  return static_cast<int>(std::count_if(all_fingers.begin(), all_fingers.end(), [&](Digit finger) {
    for (std::size_t i = joint_of(proximal_of(finger)); i < tip_joint_of(finger); ++i) {
      const Vec3& from = joints[i].position;
      const Vec3& to = joints[i + 1].position;
      if (from.z * to.z < 0.0 && is_open(glm::mix(from, to, from.z / (from.z - to.z)))) {
        return true;
      }
    }
    return false;
  }));
}

}  // namespace prehend
