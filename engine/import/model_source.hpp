#pragma once

#include <set>

#include "import/model_file.hpp"
#include "rig/rig.hpp"

namespace prehend {

/// What a model's file holds, whichever library read it. Faults throw `InputError` without the
/// file's name.
class ModelSource {
 public:
  struct Node : RigNode {
    /// As the file has it, with any shear that `rest` cannot hold.
    glm::dmat4 matrix{1.0};
  };
  struct Joint {
    std::size_t node;
    glm::dmat4 inverse_bind;
  };
  struct Part : ModelPart {
    std::size_t node = 0;
    /// None for a part that moves with its node.
    std::vector<Joint> joints;
    /// A list for each vertex, whose bones are places in `joints`. A vertex without any moves with
    /// the joint that comes first among the nodes.
    std::vector<std::vector<Influence>> influences;

    /// That joint, or else the part's own node.
    [[nodiscard]] Joint first_joint() const;
  };

  /// Leaves out a part that has no triangles, and gives normals to one that lacks them.
  void add(Part part);

  /// Parents come first.
  std::vector<Node> nodes;
  std::vector<Part> parts;
  std::vector<Animation> animations;
  UpAxis up = UpAxis::y;
  /// Metres.
  double unit = 1.0;
  /// What the file has and this does not.
  std::set<std::string> left_out;

 private:
  std::size_t triangles_ = 0;
};

/// A still model needs no animations, and is read without them.
enum class Reading { still, rigged };

/// Errors name the file.
ModelSource read_source(const std::filesystem::path& file, Reading reading,
                        const ImportOptions& options, const LoadListener& listener);

/// Calls `work`, and puts the file's name to its faults.
void naming_faults(const std::filesystem::path& file, const std::function<void()>& work);

/// The warning for it.
std::string missing_texture(const std::filesystem::path& file, std::string_view name);

}  // namespace prehend
