#pragma once

#include "mesh/convex_hull.hpp"
#include "mesh/solid.hpp"
#include "mesh/surface_samples.hpp"

namespace prehend {

/// A point of free space that a hull holds, and the direction away from the surface there.
struct Probe : SurfaceSample {
  /// Its distance from the surface.
  double depth;
};

/// How far the probe must go along its normal to leave the hull; zero if it is outside.
double way_out(const ConvexHull& hull, const Probe& probe);

/// Finds the free space that convex hulls fill. The depth of a point of it is its distance from the
/// surface.
class FillGauge {
 public:
  /// The depths that a hull may fill, in metres.
  struct Tolerances {
    /// Over modelled faces.
    double fine;
    /// Anywhere. A hull that passes fills at most `gauge_slack` times this.
    double coarse;
  };

  /// The solid must outlive it.
  FillGauge(const Solid& solid, std::vector<bool> is_modelled, const Tolerances& tolerances);

  [[nodiscard]] bool has_modelled_faces() const { return has_modelled_; }

  /// Up to about `count` probes, spread over the places at which the hull passes the tolerances.
  /// None if it keeps within them.
  [[nodiscard]] std::vector<Probe> faults(const ConvexHull& hull, std::size_t count) const;

  /// Whether `both`, the hull round two others, has no faults beside any that they have.
  [[nodiscard]] bool allows_joining(const ConvexHull& both, const ConvexHull& a,
                                    const ConvexHull& b) const;

  /// Whether the hull keeps within the coarse tolerance.
  [[nodiscard]] bool is_tolerable(const ConvexHull& hull) const;

  /// Tries so many points on lines from the vertices of one hull to those of another, or of the
  /// same, and gives the first `wanted` that are too deep. They may be far from any surface.
  [[nodiscard]] std::vector<Probe> faults_between(const ConvexHull& from, const ConvexHull& to,
                                                  std::size_t tries, std::size_t wanted) const;

  /// The greatest depth filled over the probes, counted for more where the free space is narrow:
  /// what goes into a narrow place is likely to fit it closely.
  [[nodiscard]] double severity(const ConvexHull& hull, std::span<const Probe> probes) const;

  /// The greatest depth that the hull fills, or `known` if that is greater. Depths under a third of
  /// the coarse tolerance are sampled, and not searched for.
  [[nodiscard]] double depth(const ConvexHull& hull, double known) const;

 private:
  [[nodiscard]] std::vector<Probe> swallowed(const ConvexHull& hull, const Tolerances& heights,
                                             std::size_t count) const;
  [[nodiscard]] std::optional<Probe> free_point_near(const ConvexHull& hull, Vec3 point, Index face,
                                                     double height) const;
  [[nodiscard]] Probe search_facets(const Mesh& facets, double least, double enough) const;
  [[nodiscard]] double clearance_ahead(const Probe& probe) const;
  [[nodiscard]] double depth_over(const ConvexHull& hull, const Probe& probe,
                                  double clearance) const;

  const Solid& solid_;
  std::vector<bool> is_modelled_;
  bool has_modelled_;
  Tolerances tolerances_;
};

inline constexpr double gauge_slack = 1.02;

}  // namespace prehend
