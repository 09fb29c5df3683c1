#include "app/glb_player.hpp"

#include <gtest/gtest.h>

#include <glm/gtc/type_ptr.hpp>
#include <nlohmann/json.hpp>

#include "support/process.hpp"

namespace prehend {
namespace {

glm::dmat4 matrix_from(const aiMatrix4x4& matrix) {
  return glm::transpose(glm::make_mat4(&matrix.a1));
}

Vec3 vector_from(const aiVector3D& vector) {
  return {vector.x, vector.y, vector.z};
}

/// The keys on either side of a time, and how far it is from the first to the second.
template <typename Key>
std::tuple<const Key&, const Key&, float> keys_round(const Key* keys, unsigned count, double time) {
  const Key* after =
      std::find_if(keys, keys + count - 1, [&](auto& key) { return key.mTime > time; });
  const Key* before = after == keys || after->mTime <= time ? after : after - 1;
  return {*before, *after,
          before == after ? 0.0 : (time - before->mTime) / (after->mTime - before->mTime)};
}

bool is_collapsed(const glm::dmat4& matrix) {
  return glm::determinant(matrix) == 0.0;
}

}  // namespace

void expect_valid(const std::filesystem::path& glb) {
  const Outcome outcome = Process{{"node", source_path("tests/app/validate.cjs"), glb},
                                  {"NODE_PATH=" PREHEND_NODE_MODULES}}
                              .wait();
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto issues = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(issues["numErrors"], 0) << issues;
  EXPECT_EQ(issues["numWarnings"], 0) << issues;
}

GlbPlayer::GlbPlayer(const std::filesystem::path& file) : scene_{importer_.ReadFile(file, 0)} {
  if (scene_ == nullptr || scene_->mNumAnimations != 1) {
    throw std::runtime_error{std::string{"there is not one animation: "} +
                             importer_.GetErrorString()};
  }
}

std::vector<const aiNode*> GlbPlayer::shown(const std::string& name) const {
  std::vector<const aiNode*> nodes{scene_->mRootNode};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    nodes.insert(nodes.end(), nodes[i]->mChildren, nodes[i]->mChildren + nodes[i]->mNumChildren);
  }
  std::erase_if(nodes, [&](const aiNode* node) {
    return node->mName.C_Str() != name || is_collapsed(world_of(*node));
  });
  return nodes;
}

glm::dmat4 GlbPlayer::world_of(const aiNode& node) const {
  aiMatrix4x4 local = node.mTransformation;
  for (const aiNodeAnim* keys : std::span{clip().mChannels, clip().mNumChannels}) {
    if (keys->mNodeName == node.mName) {
      const auto [from, to, share] =
          keys_round(keys->mPositionKeys, keys->mNumPositionKeys, ticks_);
      const auto [start, end, turn] =
          keys_round(keys->mRotationKeys, keys->mNumRotationKeys, ticks_);
      aiQuaternion rotation;
      aiQuaternion::Interpolate(rotation, start.mValue, end.mValue, turn);
      // Assimp does not say that the scale's keys are steps.
      local = {std::get<0>(keys_round(keys->mScalingKeys, keys->mNumScalingKeys, ticks_)).mValue,
               rotation.Normalize(), from.mValue + share * (to.mValue - from.mValue)};
    }
  }
  return (node.mParent != nullptr ? world_of(*node.mParent) : glm::dmat4{1.0}) * matrix_from(local);
}

void GlbPlayer::morph(const aiNode& node, const aiMesh& source,
                      std::vector<Vec3>& positions) const {
  for (const aiMeshMorphAnim* keys :
       std::span{clip().mMorphMeshChannels, clip().mNumMorphMeshChannels}) {
    const auto [from, to, share] = keys_round(keys->mKeys, keys->mNumKeys, ticks_);
    for (unsigned i = 0; keys->mName == node.mName && i < from.mNumValuesAndWeights; ++i) {
      const aiVector3D* target = source.mAnimMeshes[from.mValues[i]]->mVertices;
      const double weight = glm::mix(from.mWeights[i], to.mWeights[i], double{share});
      for (std::size_t vertex = 0; vertex < positions.size(); ++vertex) {
        positions[vertex] += weight * vector_from(target[vertex] - source.mVertices[vertex]);
      }
    }
  }
}

Mesh GlbPlayer::posed(const aiNode& node, const aiMesh& mesh) const {
  Mesh result;
  for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
    const aiColor4D color = mesh.HasVertexColors(0) ? mesh.mColors[0][i] : aiColor4D{1.0F};
    result.positions.push_back(vector_from(mesh.mVertices[i]));
    result.normals.push_back(vector_from(mesh.mNormals[i]));
    result.uvs.emplace_back(vector_from(mesh.mTextureCoords[0][i]));
    result.colors.emplace_back(color.r, color.g, color.b, color.a);
  }
  for (const aiFace& face : std::span{mesh.mFaces, mesh.mNumFaces}) {
    result.faces.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
  }
  morph(node, mesh, result.positions);
  std::vector<glm::dmat4> motions(mesh.mNumVertices,
                                  mesh.HasBones() ? glm::dmat4{0.0} : world_of(node));
  for (const aiBone* bone : std::span{mesh.mBones, mesh.mNumBones}) {
    const glm::dmat4 motion =
        world_of(*scene_->mRootNode->FindNode(bone->mName)) * matrix_from(bone->mOffsetMatrix);
    for (const aiVertexWeight& weight : std::span{bone->mWeights, bone->mNumWeights}) {
      motions[weight.mVertexId] += double{weight.mWeight} * motion;
    }
  }
  for (std::size_t i = 0; i < motions.size(); ++i) {
    result.positions[i] = motions[i] * glm::dvec4{result.positions[i], 1.0};
  }
  return result;
}

Mesh GlbPlayer::surface_of(const aiNode& node) const {
  Mesh whole;
  if (!is_collapsed(world_of(node))) {
    for (const unsigned mesh : std::span{node.mMeshes, node.mNumMeshes}) {
      append_whole(whole, posed(node, *scene_->mMeshes[mesh]));
    }
    for (const aiNode* child : std::span{node.mChildren, node.mNumChildren}) {
      append_whole(whole, surface_of(*child));
    }
  }
  return whole;
}

}  // namespace prehend
