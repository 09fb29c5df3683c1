#pragma once

#include <functional>

#include "mesh/draft_piece.hpp"
#include "mesh/fill_gauge.hpp"

namespace prehend {

/// Makes fewer pieces of a solid's pieces.
class PieceMerger {
 public:
  /// Pieces within `reach` are neighbours. `has_time` is asked now and then, and may throw. Once it
  /// says no, only `merge_down_to` does anything. The gauge must outlive it.
  PieceMerger(std::vector<DraftPiece> pieces, const FillGauge& gauge, double reach,
              std::function<bool()> has_time);

  /// Joins neighbours wherever that keeps within both tolerances, first those that add least
  /// volume.
  void merge_freely();

  /// Does away with each piece whose neighbours can share it out within both tolerances, the
  /// smallest first. Its cells are cut smaller for that.
  void dissolve(const Solid& solid, const CellPrecision& precision);

  /// Gives up the fine tolerance, where that does least harm and no more than `severity`, until
  /// there are only `enough` pieces.
  void merge_tolerably(std::size_t enough, double severity);

  /// Gives up both, until there are only `enough`.
  void merge_down_to(std::size_t enough);

  [[nodiscard]] const std::vector<DraftPiece>& pieces() const { return pieces_; }

 private:
  template <typename Price, typename Allows>
  void merge_cheapest(std::size_t enough, double reach, Price price, Allows allows,
                      bool may_give_up = true);

  [[nodiscard]] double severity_of_joining(const DraftPiece& a, const DraftPiece& b) const;
  [[nodiscard]] bool spans_fault(const DraftPiece& a, const DraftPiece& b) const;
  bool hand_over(const DraftPiece& part, std::span<DraftPiece> takers) const;
  bool share_out(const DraftPiece& part, std::span<DraftPiece> takers, int cuts_left,
                 const Solid& solid, const CellPrecision& precision) const;
  void drop_replaced();

  std::vector<DraftPiece> pieces_;
  const FillGauge& gauge_;
  double reach_;
  std::function<bool()> has_time_;
};

}  // namespace prehend
