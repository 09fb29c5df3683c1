#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <glm/ext/matrix_transform.hpp>

#include "cga/intersect.hpp"
#include "support/multivector.hpp"
#include "support/random.hpp"

namespace prehend {
namespace {

RC_GTEST_PROP(Versor, MotorIsThePapersTranslatorTimesItsRotor, (std::uint64_t seed)) {
  Random random{seed};
  const Vec3 axis = random.direction();
  const double angle = random.between(-6.0, 6.0);
  const Vec3 offset = random.vector();
  const Multivector rotor =
      power_series_exp(-angle / 2.0 * (Multivector::blade(7) * euclidean(axis)));
  const Multivector translator = scalar(1.0) - 0.5 * (euclidean(offset) * e_infinity());
  const Motor motor = Translator{offset} * Rotor{glm::angleAxis(angle, axis)};
  RC_ASSERT((general(motor) - translator * rotor).norm() < 1e-12);
}

RC_GTEST_PROP(Versor, ProductAndReverseAreTheAlgebras, (std::uint64_t seed)) {
  Random random{seed};
  const Motor a = to_motor(random.pose());
  const Motor b = to_motor(random.pose());
  RC_ASSERT((general(a * reverse(b)) - general(a) * reversed(general(b))).norm() < 1e-12);
}

RC_GTEST_PROP(Versor, ExpIsThePowerSeriesAndLogUndoesIt, (std::uint64_t seed)) {
  Random random{seed};
  const double half_angle = 1.57 * std::pow(random.between(0.0, 1.0), 6.0);
  const Screw screw{random.direction() * half_angle, random.vector(),
                    std::pow(random.between(-1.0, 1.0), 7.0)};
  RC_ASSERT((general(exp(screw)) - power_series_exp(general(screw))).norm() < 1e-10);
  const Point point{random.vector()};
  RC_ASSERT(proportional(general(Point{exp(screw) * point.position}),
                         sandwich(general(exp(screw)), general(point))));
  Similarity same_motion = exp(screw);
  same_motion.rotor.coefficients *= -1.0;
  RC_ASSERT((general(log(same_motion)) - general(screw)).norm() < 1e-9);
}

RC_GTEST_PROP(Versor, MovesObjectsAsTheSandwichDoes, (std::uint64_t seed)) {
  Random random{seed};
  const Motor motor = to_motor(random.pose());
  const auto agrees = [&](const auto& object) {
    return (general(apply(motor, object)) - sandwich(general(motor), general(object))).norm() <
           1e-10;
  };
  RC_ASSERT(agrees(Point{random.vector()}));
  RC_ASSERT(agrees(Plane{random.direction(), random.between(-1.0, 1.0)}));
  RC_ASSERT(agrees(join(Point{random.vector()}, Point{random.vector()})));
}

RC_GTEST_PROP(Versor, DilatesAsThePapersDilatorDoes, (std::uint64_t seed)) {
  Random random{seed};
  const double d = random.between(0.1, 5.0);
  const Point point{random.vector()};
  const Multivector dilator = scalar(1.0) + (1 - d) / (1 + d) * wedge(e_infinity(), e_origin());
  RC_ASSERT(proportional(general(apply(Dilator{d}, point)), sandwich(dilator, general(point))));
}

RC_GTEST_PROP(Versor, ConvertsToAndFromGlmMatrices, (std::uint64_t seed)) {
  Random random{seed};
  const glm::dmat4 matrix = glm::rotate(glm::translate(glm::dmat4{1.0}, random.vector()),
                                        random.between(-4.0, 4.0), random.direction());
  const glm::dvec4 point{random.vector(), 1.0};
  const Motor motor = to_motor(matrix);
  RC_ASSERT(glm::distance(apply(motor, Point{point}).position, Vec3{matrix * point}) < 1e-12);
  RC_ASSERT(glm::distance(to_matrix(motor) * point, matrix * point) < 1e-12);
}

RC_GTEST_PROP(Objects, JoinsAndInnerProductsAreTheAlgebras, (std::uint64_t seed)) {
  Random random{seed};
  const Point a{random.vector()};
  const Point b{random.vector()};
  const Point c{random.vector()};
  const Multivector pair = wedge(general(a), general(b));
  RC_ASSERT((general(join(a, b)) - wedge(pair, e_infinity())).norm() < 1e-10);
  const Plane plane = join(a, b, c).value();
  RC_ASSERT(proportional(general(plane), dual(wedge(wedge(pair, general(c)), e_infinity()))));
  const Point x{random.vector()};
  const Sphere sphere{random.vector(), random.between(0.1, 2.0)};
  RC_ASSERT(std::abs(inner(x, plane) - (general(x) * general(plane)).of[0]) < 1e-12);
  RC_ASSERT(std::abs(inner(x, sphere) - (general(x) * general(sphere)).of[0]) < 1e-12);
}

// Eq. 16: the dual of a meet is the outer product of the duals.
RC_GTEST_PROP(Objects, MeetsAreTheAlgebras, (std::uint64_t seed)) {
  Random random{seed};
  const Plane p{random.direction(), random.between(-1.0, 1.0)};
  const Plane q{random.direction(), random.between(-1.0, 1.0)};
  const Sphere s{random.vector(), random.between(0.1, 2.0)};
  const Sphere t{random.vector(), random.between(0.1, 2.0)};
  const Line l = join(Point{random.vector()}, Point{random.vector()});
  const Line m = join(Point{random.vector()}, Point{random.vector()});
  RC_ASSERT(proportional(dual(general(meet(p, q).value())), wedge(general(p), general(q))));
  RC_ASSERT(proportional(general(meet(p, s)), wedge(general(p), general(s))));
  RC_ASSERT(proportional(general(meet(s, t).value()), wedge(general(s), general(t))));
  RC_ASSERT(proportional(general(meet(l, s)), wedge(dual(general(l)), general(s))));
  RC_ASSERT(proportional(dual(wedge(general(meet(l, p).value()), e_infinity())),
                         wedge(dual(general(l)), general(p))));
  const Multivector crossing = dual(wedge(dual(general(l)), dual(general(m))));
  RC_ASSERT(std::abs(crossing.norm() - std::abs(meet(l, m)) * e_infinity().norm()) < 1e-10);
}

TEST(Objects, DegenerateJoinsAndMeetsGiveNothing) {
  EXPECT_FALSE(join(Point{unit_x}, Point{2.0 * unit_x}, Point{3.0 * unit_x}));
  EXPECT_FALSE(meet(Plane{unit_y, 0.0}, Plane{unit_y, 1.0}));
  EXPECT_FALSE(meet(join(Point{unit_x}, Point{unit_z}), Plane{unit_y, 1.0}));
  EXPECT_FALSE(meet(Sphere{unit_x, 1.0}, Sphere{unit_x, 2.0}));
}

RC_GTEST_PROP(Intersect, BallsMeetWhatIsWithinTheirRadius, (std::uint64_t seed)) {
  Random random{seed};
  const Sphere a{random.vector(), random.between(0.05, 1.0)};
  const Sphere b{random.vector(), random.between(0.05, 1.0)};
  RC_ASSERT(intersects(a, b) == (glm::distance(a.centre, b.centre) <= a.radius + b.radius));
  const Segment segment{random.vector(), random.vector()};
  double nearest = infinity;
  for (int i = 0; i <= 2000; ++i) {
    nearest =
        std::min(nearest, glm::distance(a.centre, glm::mix(segment.start, segment.end, i / 2e3)));
  }
  RC_PRE(std::abs(nearest - a.radius) > 1e-4);
  RC_ASSERT(intersects(segment, a) == (nearest < a.radius));
}

}  // namespace
}  // namespace prehend
