#include "grip/force_choice.hpp"

// The problem is min ½ Σ |fᵢ − pᵢ|² + |G f − w|² / 2ε over the cones. Its dual has six unknowns λ:
// each fᵢ is pᵢ + Gᵢᵀλ projected onto its cone, and G f + ε λ = w. Newton's method solves that.

namespace prehend {
namespace {

constexpr double softness = 0.003;
constexpr int most_iterations = 12;
constexpr double tolerance = 1e-3;

/// A contact's force before and after its projection. The twist, over the patch, is a third
/// direction of friction, and is kept along the normal in `drag`.
struct Projection {
  double pressure = 0.0;
  Vec3 drag{0.0};
  /// The share of the drag that is kept.
  double kept = 0.0;

  Projection(const PadContact& contact, const Six& multiplier) {
    const Vec3 turn = tail_of(multiplier) / grasp_lever;
    const Vec3 trial = head_of(multiplier) + glm::cross(turn, contact.arm);
    const double along = glm::dot(trial, contact.normal);
    pressure = contact.preload + along;
    drag = trial + (contact.patch * glm::dot(turn, contact.normal) - along) * contact.normal;
    const double size = glm::length(drag);
    if (size <= contact.friction * pressure) {
      kept = 1.0;
    } else {
      pressure = std::max(pressure + contact.friction * size, 0.0) / (1 + square(contact.friction));
      kept = pressure > 0.0 ? contact.friction * pressure / size : 0.0;
    }
  }
};

Six wrench_of_drag(const PadContact& contact, const Vec3& drag) {
  const double twist = glm::dot(drag, contact.normal);
  const Vec3 force = drag - twist * contact.normal;
  return six_of(force, (glm::cross(contact.arm, force) + twist * contact.patch * contact.normal) /
                           grasp_lever);
}

/// G f + ε λ − w, the slope of the dual.
Six residual_at(std::span<PadContact> contacts, const Six& wrench, const Six& multiplier) {
  Six residual{};
  add_scaled(residual, multiplier, softness);
  add_scaled(residual, wrench, -1.0);
  for (PadContact& contact : contacts) {
    const Projection projected{contact, multiplier};
    contact.force = projected.pressure * contact.normal +
                    projected.kept * reject(projected.drag, contact.normal);
    add_scaled(residual, wrench_of(contact.arm, contact.normal), projected.pressure);
    add_scaled(residual, wrench_of_drag(contact, projected.drag), projected.kept);
  }
  return residual;
}

SixBySix curvature_at(std::span<const PadContact> contacts, const Six& multiplier) {
  SixBySix curvature{softness};
  for (const PadContact& contact : contacts) {
    const Projection projected{contact, multiplier};
    if (projected.pressure <= 0.0) {
      continue;
    }
    const Vec3 way = direction_or(projected.drag, contact.normal);
    const Vec3 across = perpendicular(way);
    curvature.add_outer(wrench_of_drag(contact, across), projected.kept);
    curvature.add_outer(wrench_of_drag(contact, glm::cross(way, across)), projected.kept);
    Six pressing = wrench_of(contact.arm, contact.normal);
    if (projected.kept == 1.0) {
      curvature.add_outer(pressing, 1.0);
      curvature.add_outer(wrench_of_drag(contact, way), 1.0);
    } else {
      add_scaled(pressing, wrench_of_drag(contact, way), contact.friction);
      curvature.add_outer(pressing, 1.0 / (1.0 + square(contact.friction)));
    }
  }
  return curvature;
}

}  // namespace

void choose_forces(std::span<PadContact> contacts, const Six& wrench, Six& multiplier) {
  double scale = dot(wrench, wrench);
  for (const PadContact& contact : contacts) {
    scale += square(contact.preload);
  }
  Six residual = residual_at(contacts, wrench, multiplier);
  for (int iteration = 0;
       iteration < most_iterations && dot(residual, residual) > square(tolerance) * scale;
       ++iteration) {
    const Six step = curvature_at(contacts, multiplier).solve(residual);
    // The dual is convex, so its slope along the step only rises: back off until it has not risen
    // far past zero.
    const double descent = dot(step, residual);
    const Six start = multiplier;
    for (double share = 1.0; share > 1e-6;) {
      multiplier = start;
      add_scaled(multiplier, step, -share);
      residual = residual_at(contacts, wrench, multiplier);
      const double ascent = -dot(step, residual);
      if (ascent < 0.3 * descent) {
        break;
      }
      share *= std::clamp(descent / (descent + ascent), 0.2, 0.7);
    }
  }
}

void keep_internal_part(std::span<PadContact> contacts) {
  double weights = 0.0;
  for (const PadContact& contact : contacts) {
    weights += contact.preload;
  }
  SixBySix gram{1e-7 * weights + 1e-12};
  Six net{};
  for (const PadContact& contact : contacts) {
    add_scaled(net, wrench_of(contact.arm, contact.force), 1.0);
    gram.add_point(contact.arm, contact.preload);
  }
  const Six excess = gram.solve(net);
  for (PadContact& contact : contacts) {
    contact.force -= contact.preload *
                     (head_of(excess) + glm::cross(tail_of(excess), contact.arm) / grasp_lever);
  }
}

}  // namespace prehend
