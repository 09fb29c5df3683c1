#include "mesh/decompose.hpp"

#include "mesh/cut_choice.hpp"
#include "mesh/modelled_faces.hpp"
#include "mesh/piece_hull.hpp"
#include "mesh/piece_merger.hpp"

// A piece is the hull of the solid within a convex cell. The cell whose hull fills the most free
// space is cut in two by a plane, until none fills too much; then neighbours are merged, and
// pieces that their neighbours can share out are done away with.

namespace prehend {
namespace {

/// What things that hands hold must keep under.
constexpr double promised_fill = 1.5 * millimetre;

/// As `SurfaceIndex` counts it. Cutting stops at half of this, and merging to save pieces at all of
/// it, so that a tangled mesh takes seconds and not minutes.
constexpr std::uint64_t most_work = 300'000'000;

/// In metres.
struct Precision {
  FillGauge::Tolerances fill;
  /// The severity of fill that is accepted over modelled faces once there are many pieces.
  double slight_severity;
  /// How far a piece may lie under the surface, to save vertices.
  double shortfall;
  CellPrecision cells;
};

Precision precision_for(const Solid& solid) {
  const double diagonal = glm::length(bounds_of(solid.mesh().positions).size());
  const double coarse = std::clamp(0.967 * promised_fill, 0.0029 * diagonal, 0.05 * diagonal);
  const double fine = std::clamp(0.05 * millimetre, 5e-5 * diagonal, 0.005 * diagonal);
  Precision precision{{fine, coarse}, 2.0 * fine, 0.1 * coarse, {0.08 * fine, 0.08 * fine}};
  if (solid.has_sheets()) {
    precision.cells.flat_margin = 1.6 * fine;
    precision.fill.fine = 2.0 * fine;
  }
  return precision;
}

/// A cap is a guess, and need not be followed closely.
std::vector<bool> modelled_before_capping(const Mesh& mesh, const Mesh& capped) {
  std::vector<bool> is_modelled = find_modelled_faces(mesh, link_faces(mesh));
  is_modelled.resize(capped.faces.size(), false);
  return is_modelled;
}

class Decomposer {
 public:
  Decomposer(const Mesh& mesh, const Progress& progress)
      : capped_{with_flaws_capped(mesh)},
        links_{link_faces(capped_)},
        solid_{capped_, links_},
        is_modelled_{modelled_before_capping(mesh, capped_)},
        precision_{precision_for(solid_)},
        gauge_{solid_, is_modelled_, precision_.fill},
        progress_{progress} {}

  Decomposition run() {
    if (std::optional<DraftPiece> whole =
            piece_of(whole_cell(solid_, links_, is_modelled_), solid_, precision_.cells)) {
      add_part(std::move(*whole));
    }
    // Merging may yet bring twice as many cells down to half the limit, or to the limit.
    split_while_fewer_than(most_convex_pieces, most_work / 2, [](const Part&) { return true; });
    split_while_fewer_than(2 * most_convex_pieces, most_work / 4, [&](const Part& part) {
      return part.severity > grave_severity() || !gauge_.is_tolerable(part.piece.hull);
    });
    Decomposition result = finish(merge_parts());
    report(1.0);
    return result;
  }

 private:
  struct Part {
    /// Of one cell.
    DraftPiece piece;
    std::vector<Probe> faults;
    /// Zero if it is not to be cut.
    double severity = 0.0;
  };

  /// Only worse faults than this are given more than half the limit of pieces.
  [[nodiscard]] double grave_severity() const { return precision_.fill.coarse / 2.0; }

  void report(double done) {
    done_ = std::max(done_, done);
    if (progress_) {
      progress_(done_);
    }
  }

  void add_part(DraftPiece piece) {
    std::vector<Probe> faults = gauge_.faults(piece.hull, 120);
    // Only a torn mesh can make a cell with no surface seem partly solid, and no cut mends that.
    if (!faults.empty() && piece.shares.front()->cell.surface.empty()) {
      return;
    }
    const double severity = gauge_.severity(piece.hull, faults);
    parts_.push_back({std::move(piece), std::move(faults), severity});
  }

  /// Cuts the parts that are at fault and need it, the worst first.
  template <typename Needs>
  void split_while_fewer_than(std::size_t limit, std::uint64_t work, Needs needs_cut) {
    // A cut can leave nothing on one side, so the cuts are counted too.
    for (std::size_t cuts = 0;
         parts_.size() < limit && cuts < 2 * limit && solid_.surface().work() < work;) {
      const auto worst = std::max_element(parts_.begin(), parts_.end(),
                                          [](auto& a, auto& b) { return a.severity < b.severity; });
      if (worst == parts_.end() || worst->severity == 0.0) {
        return;
      }
      const std::optional<Plane> cut = needs_cut(*worst) ? cut_for(*worst) : std::nullopt;
      worst->severity = 0.0;
      if (cut) {
        const DraftPiece piece = std::move(worst->piece);
        parts_.erase(worst);
        for (DraftPiece& side :
             cut_cell(piece.shares.front()->cell, *cut, solid_, precision_.cells)) {
          add_part(std::move(side));
        }
        ++cuts;
        const auto count = static_cast<double>(parts_.size());
        report(0.8 * count / (count + 60.0));
      }
    }
  }

  [[nodiscard]] std::optional<Plane> cut_for(const Part& part) const {
    // A cell that has been cut so often is not getting better.
    constexpr std::size_t most_walls = 40;
    if (part.piece.shares.front()->cell.walls.size() >= most_walls) {
      return std::nullopt;
    }
    const Index face = solid_.surface().nearest(part.faults.front().position, 0).face;
    // Without the deep ones, thin slices would seem to do well: they hold no probe over a face.
    std::vector<Probe> faults = gauge_.faults_between(part.piece.hull, part.piece.hull, 120, 1000);
    faults.insert(faults.end(), part.faults.begin(), part.faults.end());
    return choose_cut(part.piece.shares.front()->cell, part.piece.hull, faults,
                      is_modelled_[face] ? precision_.fill.fine : precision_.fill.coarse);
  }

  std::vector<DraftPiece> merge_parts() {
    std::vector<DraftPiece> pieces;
    pieces.reserve(parts_.size());
    for (Part& part : parts_) {
      pieces.push_back(std::move(part.piece));
    }
    PieceMerger merger{std::move(pieces), gauge_, precision_.fill.coarse, [&] {
                         report(done_ + (0.95 - done_) / 500.0);
                         return solid_.surface().work() < most_work;
                       }};
    merger.merge_freely();
    merger.dissolve(solid_, precision_.cells);
    // The more pieces there are, the more a merge may fill.
    merger.merge_tolerably(most_convex_pieces / 4, precision_.slight_severity);
    merger.merge_tolerably(most_convex_pieces / 2, grave_severity());
    merger.merge_tolerably(most_convex_pieces, infinity);
    merger.merge_down_to(most_convex_pieces);
    return merger.pieces();
  }

  [[nodiscard]] Decomposition finish(std::span<const DraftPiece> pieces) const {
    const double fine =
        gauge_.has_modelled_faces() ? precision_.cells.plane_thickness : precision_.shortfall;
    Decomposition result;
    for (const DraftPiece& piece : pieces) {
      result.pieces.push_back(pruned_hull(piece.hull, fine, precision_.shortfall));
      result.error = gauge_.depth(result.pieces.back(), result.error);
    }
    result.stopped_short = result.error > gauge_slack * precision_.fill.coarse ||
                           (pieces.size() == most_convex_pieces && result.error >= promised_fill);
    return result;
  }

  Mesh capped_;
  FaceLinks links_;
  Solid solid_;
  std::vector<bool> is_modelled_;
  Precision precision_;
  FillGauge gauge_;
  const Progress& progress_;
  double done_ = 0.0;
  std::vector<Part> parts_;
};

}  // namespace

Decomposition decompose(const Mesh& mesh, const Progress& progress) {
  return Decomposer{mesh, progress}.run();
}

}  // namespace prehend
