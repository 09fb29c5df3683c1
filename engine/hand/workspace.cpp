#include "hand/workspace.hpp"

#include "mesh/isosurface.hpp"

namespace prehend {
namespace {

/// Finds the nearest reachable point, from a few poses whose tips are near.
class Reach {
 public:
  explicit Reach(const FingerChain& chain) : chain_{chain} {
    for (std::size_t number = 0; number < 1200; ++number) {
      DigitAngles angles = spread_angles(chain, number);
      for (std::size_t i = 0; i < chain.count; ++i) {
        // More of them at the limits, where the boundary is.
        const auto [lower, upper] = chain.limits[i];
        angles[i] += 0.5 * (angles[i] - (lower + upper) / 2.0);
      }
      seeds_.push_back(chain.clamped(angles));
      bounds_.add(tips_.emplace_back(chain.pose(seeds_.back()).tip));
    }
  }

  [[nodiscard]] const Bounds& bounds() const { return bounds_; }

  /// To about a tenth of a millimetre.
  IkSolution nearest(const Vec3& point) {
    constexpr double precision = 1e-5;
    IkSolution best = nearest_from(chain_, point, last_, precision);
    if (!best.reaches()) {
      // A digit with more joints has far more poses that are locally nearest.
      const std::ptrdiff_t group = std::ssize(tips_) / (chain_.count > 4 ? 10 : 3);
      for (auto first = tips_.begin(); first != tips_.end() && !best.reaches(); first += group) {
        std::pair<double, std::size_t> closest{infinity, 0};
        for (auto tip = first; tip != first + group; ++tip) {
          if (const double squared = length_squared(*tip - point); squared < closest.first) {
            closest = {squared, tip - tips_.begin()};
          }
        }
        const IkSolution other = nearest_from(chain_, point, seeds_[closest.second], precision);
        best = other.error < best.error ? other : best;
      }
    }
    last_ = best.angles;
    return best;
  }

 private:
  const FingerChain& chain_;
  std::vector<DigitAngles> seeds_;
  std::vector<Vec3> tips_;
  Bounds bounds_;
  DigitAngles last_{};
};

SingularSet set_of(const FingerChain& chain, const DigitAngles& angles) {
  std::size_t free = 0;
  for (std::size_t i = 0; i < chain.count; ++i) {
    free += angles[i] > chain.limits[i].lower && angles[i] < chain.limits[i].upper ? 1 : 0;
  }
  return free == chain.count ? SingularSet::type_1
         : free > 2          ? SingularSet::type_2
                             : SingularSet::type_3;
}

}  // namespace

// A surface is laid a little outside the workspace, and each vertex then drawn in to its nearest
// point.
Workspace find_workspace(const FingerChain& chain, double spacing) {
  Reach reach{chain};
  const double offset = 0.6 * spacing;
  const double margin = 0.08 * largest(reach.bounds().size()) + 3.0 * spacing;
  Workspace workspace{
      isosurface([&](const Vec3& point) { return reach.nearest(point).error - offset; },
                 {reach.bounds().low - margin, reach.bounds().high + margin}, spacing),
      {},
      {}};
  for (Vec3& position : workspace.boundary.positions) {
    const DigitAngles& pose = workspace.poses.emplace_back(
        nearest_from(chain, position, reach.nearest(position).angles).angles);
    workspace.sets.push_back(set_of(chain, pose));
    position = chain.pose(pose).tip;
  }
  return workspace;
}

double reach_gap(const FingerChain& chain, const std::function<Vec3(const Vec3&)>& nearest_on) {
  IkSolution best;
  for (std::size_t start = 0; start < 16 && !best.reaches(); ++start) {
    IkSolution pose{spread_angles(chain, start)};
    for (double before = -1.0; std::abs(pose.error - before) > 1e-6 && !pose.reaches();) {
      before = pose.error;
      pose = nearest_from(chain, nearest_on(chain.pose(pose.angles).tip), pose.angles);
    }
    best = pose.error < best.error ? pose : best;
  }
  return best.reaches() ? 0.0 : best.error;
}

}  // namespace prehend
