#pragma once

#include <bitset>
#include <optional>
#include <span>

#include "prehend/planner.hpp"

// Peña Pitarch 2007, sections 5.7 and 6.3.

namespace prehend {

inline constexpr std::array<std::string_view, 6> action_names{"power", "precision", "pinch",
                                                              "pull",  "push",      "touch"};

enum Attribute : std::size_t {
  is_hot,
  is_heavy,
  is_fragile,
  is_tall,
  has_handle,
  is_small,
  is_low,
  is_jointed,
  attribute_count
};
inline constexpr std::array<std::string_view, attribute_count> attribute_names{
    "hot", "heavy", "fragile", "tall", "handle", "small", "low", "jointed"};
using Attributes = std::bitset<attribute_count>;

struct Decision {
  Action action = Action::power;
  Part::Kind part = Part::Kind::side;
  /// Radians by which the thing is tipped once it is lifted.
  double tilt = 0.0;
  std::string reason;
};

/// One row of a decision table.
struct Rule {
  std::string task;
  /// Those that it asks about, and what they must be.
  Attributes asked;
  Attributes wanted;
  Decision decision;

  [[nodiscard]] bool fits(const Attributes& attributes) const {
    return (attributes & asked) == wanted;
  }
};

/// The user's rows and then the built-in ones. Throws `InputError`, whose message begins with the
/// line.
std::vector<Rule> read_rules(std::string_view table);

/// In the order in which the rows first name them.
std::vector<std::string> tasks_in(std::span<const Rule> rules);

/// Says so, with the nearest name, if no row is for the task.
std::optional<std::string> unknown_task(std::span<const Rule> rules, const std::string& task);

/// Whether each of the task's rows is for jointed things alone.
bool needs_joint(std::span<const Rule> rules, const std::string& task);

/// Perceptrons in parallel, one for each action and one for each part, trained on every case that
/// a task's rows cover. Their inputs φ (eq. 5.11) are the attributes and each row's conjunction of
/// them, all ±1, which makes any table linearly separable.
class DecisionNetwork {
 public:
  /// Throws `InputError` if no row has the task.
  DecisionNetwork(std::span<const Rule> rules, const std::string& task);

  [[nodiscard]] Decision decide(const Attributes& attributes) const;

 private:
  using Layer = std::vector<std::vector<double>>;

  [[nodiscard]] std::vector<double> inputs(const Attributes& attributes) const;

  std::vector<Rule> rules_;
  Layer actions_;
  Layer parts_;
};

/// The thesis's rule, with the thumb counted: one more finger for each 20 mm.
int fingers_for(double width);

}  // namespace prehend
