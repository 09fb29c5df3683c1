#pragma once

#include <LinearMath/btTransform.h>

#include <memory>
#include <vector>

#include "collision/bullet_vector.hpp"

namespace prehend {

inline btScalar scalar(double value) {
  return static_cast<btScalar>(value);
}

inline btTransform transform_of(const Pose& pose) {
  const Quat& q = pose.rotation;
  return btTransform{{scalar(q.x), scalar(q.y), scalar(q.z), scalar(q.w)},
                     to_bullet(pose.position)};
}

inline Pose pose_of(const btTransform& transform) {
  const btQuaternion q = transform.getRotation();
  return {from_bullet(transform.getOrigin()), glm::normalize(Quat{q.w(), q.x(), q.y(), q.z()})};
}

/// Bullet owns nothing that it is given.
class BulletParts {
 public:
  template <class Part, class... Arguments>
  Part& keep(Arguments... arguments) {
    auto part = std::make_unique<Part>(arguments...);
    Part& kept = *part;
    parts_.emplace_back(std::move(part));
    return kept;
  }

 private:
  std::vector<std::shared_ptr<void>> parts_;
};

}  // namespace prehend
