#include "io/rig_file.hpp"

#include "io/assimp_file.hpp"
#include "io/rig_builder.hpp"
#include "io/text_file.hpp"
#include "scene/built_in_rigs.hpp"

namespace prehend {
namespace {

class AssimpRigReader {
 public:
  explicit AssimpRigReader(AssimpFile& file) : file_{file}, scene_{file.scene()} {}

  RiggedModel read() {
    std::vector<const aiNode*> nodes;
    std::vector<std::pair<const aiNode*, std::optional<std::size_t>>> pending{
        {scene_.mRootNode, std::nullopt}};
    while (!pending.empty()) {
      const auto [node, parent] = pending.back();
      pending.pop_back();
      const std::size_t place = builder_.add_node(
          {node->mName.C_Str(), parent, to_local_pose(to_matrix(node->mTransformation))});
      places_.emplace(node->mName.C_Str(), place);
      nodes.push_back(node);
      for (unsigned child = node->mNumChildren; child-- > 0;) {
        pending.emplace_back(node->mChildren[child], place);
      }
    }
    for (std::size_t place = 0; place < nodes.size(); ++place) {
      for (const unsigned mesh : std::span{nodes[place]->mMeshes, nodes[place]->mNumMeshes}) {
        add_mesh(*scene_.mMeshes[mesh], place);
      }
    }
    for (const aiAnimation* animation : std::span{scene_.mAnimations, scene_.mNumAnimations}) {
      add_animation(*animation);
    }
    return std::move(builder_).finish();
  }

 private:
  void add_mesh(const aiMesh& source, std::size_t place) {
    std::vector<RigBuilder::Joint> joints;
    std::vector<std::vector<Influence>> influences(source.mNumVertices);
    for (const aiBone* bone : std::span{source.mBones, source.mNumBones}) {
      const auto node = places_.find(bone->mName.C_Str());
      if (node == places_.end()) {
        continue;
      }
      for (const aiVertexWeight& each :
           std::span{bone->mWeights, bone->mWeights != nullptr ? bone->mNumWeights : 0}) {
        if (each.mVertexId < influences.size()) {
          influences[each.mVertexId].push_back(
              {static_cast<std::uint16_t>(joints.size()), each.mWeight});
        }
      }
      joints.push_back({node->second, to_matrix(bone->mOffsetMatrix)});
    }
    if (ModelPart part = file_.part_of(source); !part.mesh.faces.empty()) {
      builder_.add_part(std::move(part), place, joints, std::move(influences));
    }
  }

  void add_animation(const aiAnimation& source) {
    const double rate = source.mTicksPerSecond > 0.0 ? source.mTicksPerSecond : 25.0;
    Animation animation{source.mName.C_Str()};
    for (const aiNodeAnim* track : std::span{source.mChannels, source.mNumChannels}) {
      const auto node = places_.find(track->mNodeName.C_Str());
      if (node == places_.end()) {
        continue;
      }
      const auto add = [&](Channel::Property property, auto keys, auto value_of) {
        Channel& channel = animation.channels.emplace_back(Channel{node->second, property});
        for (const auto& key : keys) {
          channel.times.push_back(key.mTime / rate);
          channel.values.push_back(value_of(key.mValue));
        }
      };
      const auto of_vector = [](const aiVector3D& v) { return glm::dvec4{v.x, v.y, v.z, 0.0}; };
      add(Channel::Property::translation, std::span{track->mPositionKeys, track->mNumPositionKeys},
          of_vector);
      add(Channel::Property::scale, std::span{track->mScalingKeys, track->mNumScalingKeys},
          of_vector);
      add(Channel::Property::rotation, std::span{track->mRotationKeys, track->mNumRotationKeys},
          [](const aiQuaternion& q) {
            return glm::dvec4{q.x, q.y, q.z, q.w};
          });
    }
    builder_.add_animation(std::move(animation));
  }

  AssimpFile& file_;
  const aiScene& scene_;
  RigBuilder builder_;
  std::map<std::string, std::size_t> places_;
};

template <typename Read>
auto naming_faults(const std::filesystem::path& file, Read read) {
  try {
    return read();
  } catch (const InputError& failure) {
    throw file_error(file, 0, std::string{failure.what()} + "; export the model again");
  }
}

}  // namespace

RiggedModel import_rig(const std::filesystem::path& file, const ImportOptions& options,
                       const LoadListener& listener) {
  require_model_file(file);
  std::optional<RiggedModel> model;
  std::pair stated{UpAxis::y, 1.0};
  if (const std::string extension = lower_case(file.extension().string());
      extension == ".gltf" || extension == ".glb" || extension == ".vrm") {
    model = naming_faults(file, [&] { return read_gltf(file, listener); });
  }
  if (!model) {
    AssimpFile source{file, options, listener, true};
    model = naming_faults(file, [&] { return AssimpRigReader{source}.read(); });
    stated = source.stated_up_and_unit();
  }
  require_area(model->skin.mesh, file);
  const bool is_z_up = options.up.value_or(stated.first) == UpAxis::z;
  if (const double scale = stated.second * options.scale; is_z_up || scale != 1.0) {
    transform_model(*model, {{}, {glm::angleAxis(is_z_up ? -pi / 2.0 : 0.0, unit_x)}, {scale}});
  }
  return std::move(*model);
}

RiggedModel import_or_make_rig(const std::filesystem::path& file, const LoadListener& listener) {
  if (std::error_code ignored; (file == "bar" || file == "limb") && !exists(file, ignored)) {
    return file == "bar" ? make_bar() : make_limb();
  }
  return import_rig(file, {}, listener);
}

bool is_character(const RiggedModel& model) {
  const std::vector<VertexWeights>& weights = model.skin.weights;
  return !model.rig.animations.empty() ||
         std::any_of(weights.begin(), weights.end(),
                     [](auto& each) { return each.weights[1] > 0.0F; });
}

}  // namespace prehend
