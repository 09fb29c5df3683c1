#pragma once

#include <LinearMath/btVector3.h>

#include "prehend/pose.hpp"

namespace prehend {

inline btVector3 to_bullet(const Vec3& vector) {
  return {static_cast<btScalar>(vector.x), static_cast<btScalar>(vector.y),
          static_cast<btScalar>(vector.z)};
}

inline Vec3 from_bullet(const btVector3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}

}  // namespace prehend
