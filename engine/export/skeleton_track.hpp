#pragma once

#include "export/node_keys.hpp"

namespace prehend {

/// A hand's or an avatar's joints through a replay, with a skin on them.
class SkeletonTrack {
 public:
  struct Joint {
    std::string name;
    /// An earlier one. Only the first has none.
    std::optional<std::size_t> parent;
  };

  explicit SkeletonTrack(std::vector<Joint> joints)
      : joints_{std::move(joints)}, keys_(joints_.size()) {}

  /// Each joint's pose in the world, for each step in which it is shown.
  void add(std::size_t step, std::span<const Pose> poses, double scale);
  /// The skin's weights refer to the joints, and `bind` has each one's pose in the skin.
  void write(GltfWriter& writer, std::size_t steps, const std::string& name,
             const SkinnedMesh& skin, std::span<const Pose> bind) const;

 private:
  std::vector<Joint> joints_;
  std::vector<NodeKeys> keys_;
};

}  // namespace prehend
