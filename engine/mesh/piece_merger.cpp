#include "mesh/piece_merger.hpp"

#include <queue>
#include <tuple>

namespace prehend {
namespace {

/// The plane that halves the hull's length.
Plane plane_across(const ConvexHull& hull) {
  const std::vector<Vec3> ends = widest_tetrahedron(hull.vertices).first;
  return plane_through(Point{(ends[0] + ends[1]) / 2.0}, direction_or(ends[1] - ends[0], unit_x));
}

}  // namespace

PieceMerger::PieceMerger(std::vector<DraftPiece> pieces, const FillGauge& gauge, double reach,
                         std::function<bool()> has_time)
    : pieces_{std::move(pieces)}, gauge_{gauge}, reach_{reach}, has_time_{std::move(has_time)} {}

void PieceMerger::drop_replaced() {
  std::erase_if(pieces_, [](const DraftPiece& piece) { return piece.shares.empty(); });
}

/// A pair whose price is infinite is left apart.
template <typename Price, typename Allows>
void PieceMerger::merge_cheapest(std::size_t enough, double reach, Price price, Allows allows,
                                 bool may_give_up) {
  using Offer = std::tuple<double, std::size_t, std::size_t>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  bool is_given_up = false;
  const auto offer_to_earlier = [&](std::size_t index) {
    is_given_up = !has_time_() && may_give_up;
    for (std::size_t earlier = 0; earlier < index && !is_given_up; ++earlier) {
      const DraftPiece& other = pieces_[earlier];
      const bool is_near = !other.shares.empty() && are_neighbours(pieces_[index], other, reach);
      if (const double cost = is_near ? price(pieces_[index], other) : infinity; cost < infinity) {
        offers.emplace(cost, earlier, index);
      }
    }
  };
  for (std::size_t count = pieces_.size(), offered = 0; count > enough;) {
    while (offered < pieces_.size()) {
      offer_to_earlier(offered++);
    }
    if (offers.empty() || is_given_up) {
      break;
    }
    DraftPiece& a = pieces_[std::get<1>(offers.top())];
    DraftPiece& b = pieces_[std::get<2>(offers.top())];
    offers.pop();
    std::optional<DraftPiece> both =
        a.shares.empty() || b.shares.empty() ? std::nullopt : joined(a, b);
    if (both && allows(*both, a, b)) {
      a = {};
      b = {};
      pieces_.push_back(std::move(*both));
      --count;
    }
  }
  drop_replaced();
}

/// Most merges fail, and a few points between the two show it before any hull is made.
bool PieceMerger::spans_fault(const DraftPiece& a, const DraftPiece& b) const {
  return !gauge_.faults_between(a.hull, b.hull, 32, 1).empty();
}

void PieceMerger::merge_freely() {
  merge_cheapest(
      1, reach_,
      [&](const DraftPiece& a, const DraftPiece& b) {
        const std::optional<DraftPiece> both = spans_fault(a, b) ? std::nullopt : joined(a, b);
        return both ? both->volume - a.volume - b.volume : infinity;
      },
      [&](const DraftPiece& both, const DraftPiece& a, const DraftPiece& b) {
        return gauge_.allows_joining(both.hull, a.hull, b.hull);
      });
}

double PieceMerger::severity_of_joining(const DraftPiece& a, const DraftPiece& b) const {
  const std::optional<DraftPiece> both = joined(a, b);
  return both ? gauge_.severity(both->hull, gauge_.faults(both->hull, 16)) : infinity;
}

void PieceMerger::merge_tolerably(std::size_t enough, double severity) {
  merge_cheapest(
      enough, reach_,
      [&](const DraftPiece& a, const DraftPiece& b) {
        const double cost = severity_of_joining(a, b);
        if (cost > severity) {
          return infinity;
        }
        return cost;
      },
      [&](const DraftPiece& both, const DraftPiece&, const DraftPiece&) {
        return gauge_.is_tolerable(both.hull);
      });
}

// Parts that do not touch are joined last.
void PieceMerger::merge_down_to(std::size_t enough) {
  for (double reach = reach_; pieces_.size() > enough && reach < infinity; reach *= 4.0) {
    merge_cheapest(
        enough, reach,
        [&](const DraftPiece& a, const DraftPiece& b) { return severity_of_joining(a, b); },
        [](const DraftPiece&, const DraftPiece&, const DraftPiece&) { return true; }, false);
  }
}

/// Joins the part to the first of the takers that can hold it.
bool PieceMerger::hand_over(const DraftPiece& part, std::span<DraftPiece> takers) const {
  for (DraftPiece& taker : takers) {
    if (are_neighbours(part, taker, reach_) && !spans_fault(part, taker)) {
      std::optional<DraftPiece> both = joined(taker, part);
      if (both && gauge_.allows_joining(both->hull, taker.hull, part.hull)) {
        taker = std::move(*both);
        return true;
      }
    }
  }
  return false;
}

/// Hands over a part of one cell, or else its halves, and so on.
bool PieceMerger::share_out(const DraftPiece& part, std::span<DraftPiece> takers, int cuts_left,
                            const Solid& solid, const CellPrecision& precision) const {
  if (hand_over(part, takers)) {
    return true;
  }
  return cuts_left > 0 &&
         std::ranges::all_of(
             cut_cell(part.shares.front()->cell, plane_across(part.hull), solid, precision),
             [&](const DraftPiece& half) {
               return share_out(half, takers, cuts_left - 1, solid, precision);
             });
}

void PieceMerger::dissolve(const Solid& solid, const CellPrecision& precision) {
  constexpr int most_cuts = 4;
  std::stable_sort(pieces_.begin(), pieces_.end(),
                   [](const DraftPiece& a, const DraftPiece& b) { return a.volume < b.volume; });
  for (DraftPiece& piece : pieces_) {
    if (!has_time_()) {
      break;
    }
    std::vector<DraftPiece*> neighbours;
    std::vector<DraftPiece> takers;
    for (DraftPiece& other : pieces_) {
      if (&other != &piece && !other.shares.empty() && are_neighbours(piece, other, reach_)) {
        neighbours.push_back(&other);
        takers.push_back(other);
      }
    }
    if (std::ranges::all_of(piece.shares, [&](const auto& share) {
          return share_out({share->hull, {share}}, takers, most_cuts, solid, precision);
        })) {
      for (std::size_t i = 0; i < takers.size(); ++i) {
        *neighbours[i] = std::move(takers[i]);
      }
      piece = {};
    }
  }
  drop_replaced();
}

}  // namespace prehend
