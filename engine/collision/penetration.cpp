#include "collision/penetration.hpp"

#include <BulletCollision/CollisionShapes/btConvexInternalShape.h>
#include <BulletCollision/NarrowPhaseCollision/btGjkEpa2.h>

#include "collision/bullet_vector.hpp"

namespace prehend {
namespace {

/// Bullet's tolerances are fixed, and suit things of about this many units to the metre.
constexpr double scale = 100.0;
/// Cores that only just touch are swollen by this much, so that their overlap has a volume.
constexpr double swelling = 0.2 * millimetre;

class BulletCore : public btConvexInternalShape {
 public:
  BulletCore(const PlacedConvex& placed, const Vec3& origin) : placed_{placed}, origin_{origin} {
    m_shapeType = CUSTOM_CONVEX_SHAPE_TYPE;
    m_collisionMargin = static_cast<btScalar>(swelling * scale);
  }

  [[nodiscard]] btVector3 localGetSupportingVertexWithoutMargin(
      const btVector3& direction) const override {
    return to_bullet((placed_.support(from_bullet(direction), vertex_) - origin_) * scale);
  }
  void batchedUnitVectorGetSupportingVertexWithoutMargin(const btVector3* directions,
                                                         btVector3* supports,
                                                         int count) const override {
    std::transform(directions, directions + count, supports, [this](const btVector3& direction) {
      return localGetSupportingVertexWithoutMargin(direction);
    });
  }
  void calculateLocalInertia(btScalar /*mass*/, btVector3& inertia) const override {
    inertia.setZero();
  }
  [[nodiscard]] const char* getName() const override { return "core"; }

 private:
  const PlacedConvex& placed_;
  Vec3 origin_;
  mutable Index vertex_ = 0;
};

}  // namespace

bool deepest_points(const PlacedConvex& a, const PlacedConvex& b, Separation& result) {
  const Vec3 origin = a.to_world(a.shape->bounds().centre());
  const BulletCore core_a{a, origin};
  const BulletCore core_b{b, origin};
  const btTransform& identity = btTransform::getIdentity();
  for (const Vec3& guess : {Vec3{0.1, 1.0, 0.2}, Vec3{1.0, -0.3, 0.1}, Vec3{-0.2, 0.1, 1.0}}) {
    btGjkEpaSolver2::sResults found{};
    if (btGjkEpaSolver2::Penetration(&core_a, identity, &core_b, identity, to_bullet(guess),
                                     found)) {
      result.normal = direction_or(from_bullet(found.normal), unit_y);
      result.on_a = origin + from_bullet(found.witnesses[0]) / scale + swelling * result.normal;
      result.on_b = origin + from_bullet(found.witnesses[1]) / scale - swelling * result.normal;
      return true;
    }
  }
  return false;
}

}  // namespace prehend
