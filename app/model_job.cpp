#include "model_job.hpp"

#include <fmt/core.h>

#include "console.hpp"
#include "io/obj_file.hpp"
#include "io/rig_file.hpp"
#include "io/text_file.hpp"
#include "rig/animation.hpp"
#include "run_setup.hpp"
#include "scene/built_in_rigs.hpp"

namespace prehend {
namespace {

bool is_glb(const ModelOptions& options) {
  check_outputs({options.output}, {options.file});
  const std::string extension = lower_case(options.output.extension().string());
  if (std::error_code ignored;
      extension != ".glb" && extension != ".obj" && !is_other(options.output, ignored)) {
    throw file_error(options.output, 0, "only .obj and .glb can be written; name the output so");
  }
  return extension == ".glb";
}

RiggedModel model_for(const std::filesystem::path& file) {
  if (std::error_code ignored; (file == "bar" || file == "limb") && !exists(file, ignored)) {
    return file == "bar" ? make_bar() : make_limb();
  }
  return import_rig(file, {}, console_listener());
}

SkinningJob pose_for(const Rig& rig, const ModelOptions& options) {
  RigPose pose = rest_pose(rig);
  if (!options.animation.empty() || (options.time && !rig.animations.empty())) {
    try {
      const Animation& animation =
          rig.animations[options.animation.empty() ? 0 : find_animation(rig, options.animation)];
      const double time = options.time.value_or(0.0);
      if (time > animation.duration() + 1e-3) {
        report("warning", fmt::format("'{}' ends at {:.3g} s, so its last pose is used",
                                      animation.name, animation.duration()));
      }
      pose = sample(rig, animation, time, options.interpolation);
    } catch (const InputError& failure) {
      throw file_error(options.file, 0, failure.what());
    }
  } else if (options.time.value_or(0.0) > 0.0) {
    report("warning", "the model has no animation, so its rest pose is used");
  }
  return prepare_skinning(options.method, posed_bones(rig, pose));
}

}  // namespace

ModelJob::ModelJob(const ModelOptions& options)
    : writes_glb_{is_glb(options)},
      output_{options.output},
      model_{model_for(options.file)},
      pose_{pose_for(model_.rig, options)} {}

void ModelJob::write(std::vector<NamedSkin> pieces) {
  if (writes_glb_) {
    output_.write(glb_bytes(model_.rig, pieces));
    output_.commit();
    return;
  }
  for (NamedSkin& piece : pieces) {
    piece.skin.mesh = skin(piece.skin.mesh, piece.skin.weights, pose_);
  }
  write_still(pieces);
}

void ModelJob::write_still(std::span<const NamedSkin> pieces) {
  std::vector<NamedMesh> meshes;
  for (const auto& [name, skin] : pieces) {
    meshes.push_back({name, skin.mesh});
  }
  output_.write(writes_glb_ ? glb_bytes(rigid_model({}).rig, pieces) : full_obj_text(meshes));
  output_.commit();
}

}  // namespace prehend
