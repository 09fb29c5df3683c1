#pragma once

#include "cga/versor.hpp"

namespace prehend {

/// A versor, after a stretch that no versor can express: uneven scale, shear or a mirroring. For
/// most rigs the stretch is the identity.
struct Transform {
  Similarity versor{};
  Mat3 stretch{1.0};
};

inline Vec3 operator*(const Transform& transform, const Vec3& point) {
  return transform.versor * (transform.stretch * point);
}

/// `b` acts first.
Transform operator*(const Transform& a, const Transform& b);
Transform inverse(const Transform& transform);

/// The nearest versor, by polar decomposition, and what that leaves.
Transform to_transform(const glm::dmat4& matrix);
glm::dmat4 to_matrix(const Transform& transform);

/// A node's place in its parent, as files give it.
struct LocalPose {
  Vec3 translation{0.0};
  Quat rotation{1.0, 0.0, 0.0, 0.0};
  Vec3 scale{1.0};

  bool operator==(const LocalPose&) const = default;
};

Transform to_transform(const LocalPose& pose);
/// Shear is lost.
LocalPose to_local_pose(const glm::dmat4& matrix);

}  // namespace prehend
