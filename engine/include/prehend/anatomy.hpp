#pragma once

#include <memory>

#include "prehend/hand_input.hpp"

// NOLINTBEGIN(readability-redundant-member-init): callers may omit those members under -Wextra.
namespace prehend {

/// A rigged hand, which `load_hand_model` makes.
struct HandModel;

/// The wrist, and then each digit's bones from its metacarpal to its distal phalanx.
inline constexpr std::size_t hand_bone_count = 20;

/// The measures of a hand, from its scene, its model or its tracked joints. A left hand is
/// described as the right one that mirrors it in X.
struct Anatomy {
  Side side = Side::right;
  /// Each metacarpal's frame in the wrist's, when all angles are zero.
  std::array<Pose, 5> bases{};
  /// From joint to joint; a distal phalanx is measured to the end of the skin. The wrist's is 0.
  std::array<double, hand_bone_count> lengths{};
  /// The thickness of the flesh, relative to that of a hand 90 mm broad.
  double girth = 1.0;
  /// The user's own skin, or null for the built-in one.
  std::shared_ptr<const HandModel> model{};

  bool operator==(const Anatomy&) const = default;
};

}  // namespace prehend
// NOLINTEND(readability-redundant-member-init)
