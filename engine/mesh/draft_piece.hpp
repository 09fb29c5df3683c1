#pragma once

#include <memory>

#include "mesh/solid_cell.hpp"

namespace prehend {

/// A convex piece while it is being made: some cells of the solid, and the hull round them all.
struct DraftPiece {
  struct Share {
    SolidCell cell;
    ConvexHull hull;
  };

  DraftPiece() = default;
  DraftPiece(ConvexHull outline, std::vector<std::shared_ptr<const Share>> its_shares);

  ConvexHull hull;
  Bounds box;
  double volume = 0.0;
  /// None once other pieces have taken its place.
  std::vector<std::shared_ptr<const Share>> shares;
};

/// In metres.
struct CellPrecision {
  /// What is this near to a plane lies in it. It is well over the rounding of files.
  double plane_thickness;
  /// How far the piece for a flat stretch of surface stands out on each side.
  double flat_margin;
};

/// None if the cell holds no solid.
std::optional<DraftPiece> piece_of(SolidCell cell, const Solid& solid,
                                   const CellPrecision& precision);

/// Those of the two sides of the plane that hold any solid.
std::vector<DraftPiece> cut_cell(const SolidCell& cell, const Plane& cut, const Solid& solid,
                                 const CellPrecision& precision);

/// One piece in place of both.
std::optional<DraftPiece> joined(const DraftPiece& a, const DraftPiece& b);

/// True if they are within `reach` of each other, and sometimes if they are a little further.
bool are_neighbours(const DraftPiece& a, const DraftPiece& b, double reach);

}  // namespace prehend
