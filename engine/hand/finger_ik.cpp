#include "hand/finger_ik.hpp"

#include <bitset>
#include <glm/matrix.hpp>

namespace prehend {
namespace {

constexpr double solved = 1e-9;

/// A chain, a target, and which joints may move toward it.
class Search {
 public:
  Search(const FingerChain& chain, const Vec3& target) : chain_{chain}, target_{target} {}

  void hold(std::size_t joint) { is_held_.set(joint); }

  void couple() {
    ratio_ = chain_.digit == thumb ? 7.0 / 5.0 : 2.0 / 3.0;
    const AngleRange& last = chain_.limits[chain_.count - 1];
    AngleRange& leader = chain_.limits[chain_.count - 2];
    leader = {std::clamp(last.lower / ratio_, leader.lower, leader.upper),
              std::clamp(last.upper / ratio_, leader.lower, leader.upper)};
    hold(chain_.count - 1);
  }

  [[nodiscard]] IkSolution at(DigitAngles angles) const {
    angles = chain_.clamped(angles);
    angles[chain_.count - 1] =
        ratio_ > 0.0 ? ratio_ * angles[chain_.count - 2] : angles[chain_.count - 1];
    angles = chain_.clamped(angles);
    return {angles, glm::distance(chain_.pose(angles).tip, target_)};
  }

  /// Along the gradient, as far as the linear model says.
  [[nodiscard]] IkSolution descend_steeply(const IkSolution& from) const {
    const auto [columns, error] = linearise(from.angles);
    Vec3 motion{0.0};
    for (const Vec3& column : columns) {
      motion += glm::dot(column, error) * column;
    }
    return step(from, columns,
                error * (glm::dot(motion, error) / (length_squared(motion) + 1e-30)));
  }

  /// The least change that the linear model says will do, damped for as long as that fails.
  [[nodiscard]] IkSolution converge(IkSolution best, double damping,
                                    double precision = 1e-10) const {
    for (int round = 0; round < 200 && best.error > solved && damping < 1e3; ++round) {
      const auto [columns, error] = linearise(best.angles);
      Mat3 normal{damping};
      for (const Vec3& column : columns) {
        normal += glm::outerProduct(column, column);
      }
      const IkSolution next = step(best, columns, glm::inverse(normal) * error);
      if (std::abs(next.error - best.error) < precision) {
        break;
      }
      damping =
          next.error < best.error ? std::max(damping / 3.0, 1e-12) : std::max(damping * 6.0, 1e-6);
      best = next.error < best.error ? next : best;
    }
    return best;
  }

 private:
  using Columns = std::array<Vec3, 6>;

  /// A joint that is at a limit and is drawn past it has no column.
  [[nodiscard]] std::pair<Columns, Vec3> linearise(const DigitAngles& angles) const {
    const FingerChain::Posed posed = chain_.pose(angles);
    const Vec3 error = target_ - posed.tip;
    Columns columns{};
    for (std::size_t i = 0; i < chain_.count; ++i) {
      const Vec3 column =
          posed.velocity(i) + (i + 2 == chain_.count ? ratio_ * posed.velocity(i + 1) : Vec3{0.0});
      const bool is_stopped = glm::dot(column, error) > 0.0 ? angles[i] >= chain_.limits[i].upper
                                                            : angles[i] <= chain_.limits[i].lower;
      columns[i] = is_held_[i] || is_stopped ? Vec3{0.0} : column;
    }
    return {columns, error};
  }

  [[nodiscard]] IkSolution step(const IkSolution& from, const Columns& columns,
                                const Vec3& multiplier) const {
    DigitAngles angles = from.angles;
    for (std::size_t i = 0; i < chain_.count; ++i) {
      angles[i] += glm::dot(columns[i], multiplier);
    }
    return at(angles);
  }

  FingerChain chain_;
  Vec3 target_;
  std::bitset<6> is_held_;
  double ratio_ = 0.0;
};

IkSolution by_newton(const Search& search, const DigitAngles& start) {
  IkSolution best = search.at(start);
  for (int round = 0; round < 5; ++round) {
    const IkSolution next = search.descend_steeply(best);
    best = next.error < best.error ? next : best;
  }
  return search.converge(best, 1e-12);
}

IkSolution by_ccd(const FingerChain& chain, const Vec3& target, const DigitAngles& start) {
  FingerChain::Posed posed = chain.pose(chain.clamped(start));
  solve_ccd(std::span{posed.hinges}.first(chain.count), posed.tip, target,
            {1e-7, 1500, 3.0 * degree});
  DigitAngles angles{};
  std::transform(posed.hinges.begin(), posed.hinges.end(), angles.begin(),
                 [](const Hinge& hinge) { return hinge.angle; });
  return Search{chain, target}.at(angles);
}

IkSolution from_one_start(const FingerChain& chain, const Vec3& target, IkMethod method,
                          DigitAngles start) {
  if (method == IkMethod::optimize || method == IkMethod::ccd) {
    return method == IkMethod::ccd ? by_ccd(chain, target, start)
                                   : nearest_from(chain, target, start);
  }
  Search free{chain, target};
  if (method == IkMethod::coupled) {
    free.couple();
  }
  Search square = free;
  for (std::size_t arch = 0; arches(chain.digit) && arch < 2; ++arch) {
    square.hold(arch);
  }
  if (method == IkMethod::newton && chain.digit != thumb) {
    // A straight finger's Jacobian is singular.
    double& middle = start[chain.count - 2];
    middle = middle == 0.0 ? 10.0 * degree : middle;
    square.hold(chain.count - 2);
  }
  const IkSolution held = by_newton(square, start);
  return held.error <= solved ? held : by_newton(free, held.angles);
}

}  // namespace

IkSolution nearest_from(const FingerChain& chain, const Vec3& target, const DigitAngles& start,
                        double precision) {
  const Search search{chain, target};
  return search.converge(search.at(start), 1e-4, precision);
}

DigitAngles spread_angles(const FingerChain& chain, std::size_t number) {
  DigitAngles angles{};
  for (std::size_t i = 0; i < chain.count; ++i) {
    const std::size_t prime = std::array<std::size_t, 6>{2, 3, 5, 7, 11, 13}[i];
    double share = 0.0;
    double place = 1.0;
    for (std::size_t rest = number + 1; rest > 0; rest /= prime) {
      place /= static_cast<double>(prime);
      share += place * static_cast<double>(rest % prime);
    }
    angles[i] = glm::mix(chain.limits[i].lower, chain.limits[i].upper, share);
  }
  return angles;
}

IkSolution solve_ik(const FingerChain& chain, const Vec3& target, IkMethod method,
                    const DigitAngles& start, std::size_t other_starts) {
  IkSolution best = from_one_start(chain, target, method, start);
  for (std::size_t attempt = 0; attempt < other_starts && best.error > 1e-6; ++attempt) {
    const IkSolution other = from_one_start(chain, target, method, spread_angles(chain, attempt));
    best = other.error < best.error - 1e-7 ? other : best;
  }
  return best;
}

}  // namespace prehend
