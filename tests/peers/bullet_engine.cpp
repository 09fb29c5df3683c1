#include <BulletDynamics/Featherstone/btMultiBodyConstraintSolver.h>
#include <BulletDynamics/Featherstone/btMultiBodyDynamicsWorld.h>
#include <BulletDynamics/Featherstone/btMultiBodyJointLimitConstraint.h>
#include <BulletDynamics/Featherstone/btMultiBodyJointMotor.h>
#include <BulletDynamics/Featherstone/btMultiBodyLinkCollider.h>
#include <btBulletDynamicsCommon.h>

#include "peers/bullet_parts.hpp"
#include "peers/engine.hpp"
#include "physics/finger_drive.hpp"
#include "scene/overloaded.hpp"

// A Featherstone hand with a motor at each joint, on a heavy floating base whose velocity is set.

namespace prehend {
namespace {

constexpr btScalar margin = 0.0005F;

class BulletEngine : public Engine {
 public:
  BulletEngine(const GraspTrial& trial, const Tuning& tuning)
      : scene_{trial, tuning}, substeps_{tuning.substeps} {
    world_.setGravity(to_bullet(scene_.scene.gravity));
    btContactSolverInfo& solver = world_.getSolverInfo();
    solver.m_numIterations = tuning.iterations;
    solver.m_solverMode |= SOLVER_USE_2_FRICTION_DIRECTIONS;
    solver.m_erp2 = 0.2F;
    solver.m_frictionERP = 0.2F;
    solver.m_leastSquaresResidualThreshold = 1e-9F;
    add_object();
    for (const SceneObject& fixed : std::span{scene_.scene.objects}.subspan(1)) {
      btRigidBody& body = parts_.keep<btRigidBody>(0.0F, nullptr, &shape_of(fixed.shape, {}));
      body.setWorldTransform(transform_of(fixed.pose));
      world_.addRigidBody(&body);
    }
    add_hand(scalar(tuning.joint_inertia));
  }

  void step(double time, const HandPose& from, const HandPose& to) override {
    const double h = frame_time / substeps_;
    for (int substep = 1; substep <= substeps_; ++substep) {
      const HandPose goal = interpolate(from, to, static_cast<double>(substep) / substeps_);
      const Pose now = wrist();
      hand_.setBaseVel(to_bullet((goal.wrist.position - now.position) / h));
      hand_.setBaseOmega(
          to_bullet(rotation_vector(goal.wrist.rotation * glm::conjugate(now.rotation)) / h));
      hand_.addBaseForce(-world_.getGravity() * hand_.getBaseMass());
      for (std::size_t i = 0; i < angle_count; ++i) {
        const double error = goal.angles[i] - double{hand_.getJointPos(static_cast<int>(i))};
        const double rate =
            std::clamp(stiffness_per_torque * error, -1.0, 1.0) / damping_per_torque;
        motors_[i]->setVelocityTarget(scalar(rate));
        motors_[i]->setMaxAppliedImpulse(scalar(h * scene_.torque(i, time)));
      }
      world_.stepSimulation(scalar(h), 0);
    }
  }

  [[nodiscard]] Pose wrist() const override { return pose_of(hand_.getBaseWorldTransform()); }
  [[nodiscard]] Pose object() const override {
    return pose_of(object_->getWorldTransform() * principal_.inverse());
  }
  [[nodiscard]] double penetration() const override {
    double deepest = 0.0;
    for (int i = 0; i < dispatcher_.getNumManifolds(); ++i) {
      const btPersistentManifold& manifold = *dispatcher_.getManifoldByIndexInternal(i);
      const bool has_fixed =
          manifold.getBody0()->isStaticObject() || manifold.getBody1()->isStaticObject();
      for (int point = 0; !has_fixed && point < manifold.getNumContacts(); ++point) {
        deepest = std::max(deepest, -double{manifold.getContactPoint(point).getDistance()});
      }
    }
    return deepest;
  }

 private:
  btCollisionShape& shape_of(const Shape& shape, const Pose& offset) {
    auto& whole = parts_.keep<btCompoundShape>();
    const auto add = [&](btCollisionShape& part) {
      whole.addChildShape(transform_of(offset), &part);
    };
    const auto add_with_margin = [&](btCollisionShape& part) {
      part.setMargin(margin);
      add(part);
    };
    std::visit(
        Overloaded{[&](const Box& box) {
                     add_with_margin(parts_.keep<btBoxShape>(to_bullet(box.size / 2.0)));
                   },
                   [&](const Ball& ball) { add(parts_.keep<btSphereShape>(scalar(ball.radius))); },
                   [&](const Cylinder& can) {
                     add_with_margin(parts_.keep<btCylinderShape>(
                         to_bullet({can.radius, can.height / 2.0, can.radius})));
                   },
                   [&](const std::shared_ptr<const Model>& model) {
                     for (const ConvexHull& piece : model->pieces) {
                       auto& hull = parts_.keep<btConvexHullShape>();
                       for (const Vec3& vertex : piece.vertices) {
                         hull.addPoint(to_bullet(vertex));
                       }
                       add_with_margin(hull);
                     }
                   }},
        shape);
    return whole;
  }

  void add_object() {
    const BodyDefinition& body = scene_.object;
    btMatrix3x3 inertia;
    for (int row = 0; row < 3; ++row) {
      inertia[row] = to_bullet(body.solid.inertia[row] * body.mass.value());
    }
    inertia.diagonalize(principal_.getBasis(), 1e-6F, 20);
    principal_.setOrigin(to_bullet(body.solid.centre));
    object_ = &parts_.keep<btRigidBody>(
        scalar(body.mass.value()), nullptr,
        &shape_of(scene_.scene.objects[0].shape, inverse(pose_of(principal_))),
        btVector3{inertia[0][0], inertia[1][1], inertia[2][2]});
    object_->setWorldTransform(transform_of(body.pose) * principal_);
    object_->setFriction(1.0F);
    object_->setActivationState(DISABLE_DEACTIVATION);
    world_.addRigidBody(object_);
  }

  btMultiBodyLinkCollider* add_collider(std::optional<std::size_t> angle, const Vec3& origin) {
    auto& shape = parts_.keep<btCompoundShape>();
    for (const auto& [moved_by, ends] : scene_.capsules) {
      if (moved_by == angle) {
        const std::array centres{to_bullet(ends[0].centre - origin),
                                 to_bullet(ends[1].centre - origin)};
        const std::array radii{scalar(ends[0].radius), scalar(ends[1].radius)};
        auto& capsule = parts_.keep<btMultiSphereShape>(centres.data(), radii.data(), 2);
        capsule.setMargin(std::min(radii[0], radii[1]));
        capsule.recalcLocalAabb();
        shape.addChildShape(btTransform::getIdentity(), &capsule);
      }
    }
    if (shape.getNumChildShapes() == 0) {
      return nullptr;
    }
    auto& collider =
        parts_.keep<btMultiBodyLinkCollider>(&hand_, angle ? static_cast<int>(*angle) : -1);
    collider.setCollisionShape(&shape);
    collider.setFriction(scalar(scene_.skin_friction));
    collider.setSpinningFriction(0.004F);
    world_.addCollisionObject(&collider, btBroadphaseProxy::DefaultFilter,
                              btBroadphaseProxy::AllFilter);
    return &collider;
  }

  void add_hand(btScalar inertia) {
    for (std::size_t i = 0; i < angle_count; ++i) {
      const Hinge& hinge = scene_.hinges[i];
      const int link = static_cast<int>(i);
      const Vec3 parent = begins_digit(i) ? Vec3{0.0} : scene_.hinges[i - 1].origin;
      hand_.setupRevolute(link, 0.005F, {inertia, inertia, inertia},
                          begins_digit(i) ? -1 : link - 1, btQuaternion::getIdentity(),
                          to_bullet(hinge.axis), to_bullet(hinge.origin - parent), {0, 0, 0});
    }
    hand_.finalizeMultiDof();
    hand_.setHasSelfCollision(false);
    hand_.setBaseWorldTransform(transform_of(scene_.start.wrist));
    world_.addMultiBody(&hand_);
    hand_.setBaseCollider(add_collider(std::nullopt, Vec3{0.0}));
    for (std::size_t i = 0; i < angle_count; ++i) {
      const Hinge& hinge = scene_.hinges[i];
      const int link = static_cast<int>(i);
      hand_.setJointPos(link, scalar(scene_.start.angles[i]));
      hand_.getLink(link).m_collider = add_collider(i, hinge.origin);
      motors_[i] = &parts_.keep<btMultiBodyJointMotor>(&hand_, link, 0.0F, 0.0F);
      world_.addMultiBodyConstraint(motors_[i]);
      world_.addMultiBodyConstraint(&parts_.keep<btMultiBodyJointLimitConstraint>(
          &hand_, link, scalar(hinge.lower), scalar(hinge.upper)));
    }
    btAlignedObjectArray<btQuaternion> rotations;
    btAlignedObjectArray<btVector3> origins;
    hand_.forwardKinematics(rotations, origins);
    hand_.updateCollisionObjectWorldTransforms(rotations, origins);
  }

  PeerScene scene_;
  int substeps_;
  BulletParts parts_;
  btMultiBody hand_{angle_count, 20.0F, {0.5F, 0.5F, 0.5F}, false, false};
  btDefaultCollisionConfiguration configuration_;
  btCollisionDispatcher dispatcher_{&configuration_};
  btDbvtBroadphase broad_phase_;
  btMultiBodyConstraintSolver solver_;
  btMultiBodyDynamicsWorld world_{&dispatcher_, &broad_phase_, &solver_, &configuration_};
  btRigidBody* object_ = nullptr;
  btTransform principal_ = btTransform::getIdentity();
  std::array<btMultiBodyJointMotor*, angle_count> motors_{};
};

}  // namespace

std::unique_ptr<Engine> make_bullet(const GraspTrial& trial, const Tuning& tuning) {
  return std::make_unique<BulletEngine>(trial, tuning);
}

}  // namespace prehend
