#pragma once

#include "commands.hpp"
#include "io/glb_file.hpp"
#include "io/output_file.hpp"
#include "rig/skinning.hpp"

namespace prehend {

/// What the commands that turn one model into one file have in common.
class ModelJob {
 public:
  explicit ModelJob(const ModelOptions& options);

  [[nodiscard]] const RiggedModel& model() const { return model_; }
  /// The rest pose, unless a time or an animation was given.
  [[nodiscard]] const SkinningJob& pose() const { return pose_; }

  /// A .glb gets them in the bind pose, with the rig; an .obj gets them posed.
  void write(std::vector<NamedSkin> pieces);
  /// Writes meshes that are already posed, without the rig.
  void write_still(std::span<const NamedSkin> pieces);

 private:
  bool writes_glb_;
  OutputFile output_;
  RiggedModel model_;
  SkinningJob pose_;
};

}  // namespace prehend
