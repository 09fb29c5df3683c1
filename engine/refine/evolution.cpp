#include "refine/evolution.hpp"

namespace prehend {
namespace {

constexpr std::size_t most_generations = 200;
constexpr std::size_t most_parents = 4;
constexpr std::size_t patience = 10;
constexpr double usual_slack = 0.65;
/// Metres. A smaller change is lost in any tracker's noise.
constexpr double negligible_change = 1.0 * millimetre;

double cost_of(const Verdict& verdict) {
  return verdict.straying + 10.0 * verdict.change;
}

bool is_better(const Evolution::Tried& a, const Evolution::Tried& b) {
  if (a.verdict.loss.has_value() != b.verdict.loss.has_value()) {
    return !a.verdict.loss;
  }
  return a.verdict.loss ? cost_of(a.verdict) < cost_of(b.verdict)
                        : a.verdict.change < b.verdict.change;
}

/// The greater the change, the longer a smaller one is sought.
std::size_t shrinkings_for(double change) {
  return change > negligible_change
             ? static_cast<std::size_t>(std::min(1.0 + change / (0.8 * millimetre), 24.0))
             : 0;
}

Adjustment squeezing(double amount) {
  Adjustment adjustment{{}, usual_slack};
  for (const Side side : both_sides) {
    adjustment.hands[side].values[HandAdjustment::squeeze] = amount;
  }
  return adjustment;
}

}  // namespace

Evolution::Evolution(std::vector<Side> sides) : sides_{std::move(sides)} {}

Adjustment Evolution::mutated(Adjustment parent, double size, double share) {
  for (const Side side : sides_) {
    for (double& value : parent.hands[side].values) {
      if (dice_.uniform() < share) {
        value += size * dice_.normal();
      }
    }
  }
  parent.slack = std::clamp(parent.slack.value_or(usual_slack) + 0.1 * dice_.normal(), 0.1, 0.9);
  return parent;
}

std::vector<Adjustment> Evolution::explore() {
  if (++stale_ > patience) {
    parents_.clear();
    stale_ = 0;
    ++restarts_;
  }
  const double reach = 1.0 + 0.25 * static_cast<double>(std::min<std::size_t>(restarts_, 6));
  std::vector<Adjustment> children;
  while (children.size() < generation_size) {
    const double size = reach * (0.3 + 1.2 * dice_.uniform());
    if (parents_.empty() || children.empty()) {
      children.push_back(mutated(squeezing(2.0 * dice_.uniform()), size, 0.7));
    } else {
      const double rank = square(dice_.uniform()) * static_cast<double>(parents_.size());
      children.push_back(mutated(parents_[static_cast<std::size_t>(rank)].adjustment, size, 0.35));
    }
  }
  return children;
}

std::vector<Adjustment> Evolution::shrink() {
  std::vector<Adjustment> children;
  while (children.size() < generation_size) {
    Adjustment child = best().adjustment;
    const double scale = 0.4 + 0.6 * dice_.uniform();
    const double dropped = 0.5 * dice_.uniform();
    for (const Side side : sides_) {
      for (double& value : child.hands[side].values) {
        value *= dice_.uniform() < dropped ? 0.0 : scale;
      }
    }
    child.slack = std::min(child.slack.value_or(usual_slack) + 0.2 * dice_.uniform(), 0.92);
    children.push_back(mutated(child, 0.3, 0.15));
  }
  return children;
}

std::vector<Adjustment> Evolution::ask() {
  const std::size_t generation = generation_++;
  if (generation == 0) {
    return {Adjustment{}};
  }
  if (has_answer()) {
    return shrinkings_++ < shrinkings_for(best().verdict.change) ? shrink()
                                                                 : std::vector<Adjustment>{};
  }
  if (sides_.empty() || generation > most_generations) {
    return {};
  }
  if (generation == 1) {
    return {squeezing(0.0), squeezing(1.0), squeezing(2.0), squeezing(-1.0)};
  }
  return explore();
}

void Evolution::tell(const Tried& tried) {
  if (!best_ || is_better(tried, *best_)) {
    best_ = tried;
  }
  if (parents_.empty() || cost_of(tried.verdict) < 0.9 * cost_of(parents_.front().verdict)) {
    stale_ = 0;
  }
  parents_.insert(std::upper_bound(parents_.begin(), parents_.end(), tried, is_better), tried);
  parents_.resize(std::min(parents_.size(), most_parents));
}

double Evolution::progress() const {
  const auto share = [](std::size_t done, std::size_t most) {
    return std::min(static_cast<double>(done) / static_cast<double>(most + 1), 1.0);
  };
  const double searched = std::sqrt(share(generation_, most_generations));
  return has_answer()
             ? std::max(searched, share(shrinkings_, shrinkings_for(best().verdict.change)))
             : searched;
}

}  // namespace prehend
