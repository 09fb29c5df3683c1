#pragma once

#include "mesh/fill_gauge.hpp"
#include "mesh/solid_cell.hpp"

namespace prehend {

/// The plane that seems to leave the hulls of the cell's two parts the least free space to fill.
/// `faults` are where `hull`, the cell's own, fills deeper than `tolerance`. None if no plane that
/// it tries passes through the cell.
std::optional<Plane> choose_cut(const SolidCell& cell, const ConvexHull& hull,
                                std::span<const Probe> faults, double tolerance);

}  // namespace prehend
