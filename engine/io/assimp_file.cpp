#include "io/assimp_file.hpp"

#include <assimp/DefaultIOSystem.h>
#include <assimp/MemoryIOWrapper.h>

#include <assimp/postprocess.h>
#include <fmt/core.h>

#include "io/image_file.hpp"
#include "io/text_file.hpp"

namespace prehend {
namespace {

namespace fs = std::filesystem;

/// Gives Assimp plain UTF-8 for a text file that begins with a byte-order mark. Its readers refuse
/// such a file, or pass over its first line.
class UnmarkedFiles : public Assimp::DefaultIOSystem {
 public:
  Assimp::IOStream* Open(const char* file, const char* mode) override {
    std::string start(3, '\0');
    std::ifstream{file, std::ios::binary}.read(start.data(), 3);
    if (start == "\xEF\xBB\xBF" || start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) {
      try {
        const std::string& text =
            texts_.contains(file) ? texts_[file] : texts_[file] = read_text(file);
        return new Assimp::MemoryIOStream{reinterpret_cast<const std::uint8_t*>(text.data()),
                                          text.size()};
      } catch (const InputError&) {
        // It is no text after all.
      }
    }
    return DefaultIOSystem::Open(file, mode);
  }

 private:
  std::map<std::string, std::string> texts_;
};

std::optional<Image> decode_embedded(const aiTexture& texture) {
  if (texture.mHeight == 0) {
    return decode_image({&texture.pcData->b, texture.mWidth});
  }
  Image image{static_cast<int>(texture.mWidth), static_cast<int>(texture.mHeight), {}};
  for (const aiTexel& texel :
       std::span{texture.pcData, std::size_t{texture.mWidth} * texture.mHeight}) {
    image.pixels.insert(image.pixels.end(), {texel.r, texel.g, texel.b, texel.a});
  }
  return image;
}

}  // namespace

AssimpFile::AssimpFile(fs::path file, const ImportOptions& options, const LoadListener& listener,
                       bool is_for_rig)
    : file_{std::move(file)}, listener_{listener} {
  require_model_file(file_);
  importer_.SetIOHandler(new UnmarkedFiles);
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, options.up.has_value());
  importer_.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, !is_for_rig);
  importer_.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, 50.0F);
  // Assimp joins vertices without regard to their weights.
  const aiScene* read = importer_.ReadFile(
      file_.string(), aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                          aiProcess_GenSmoothNormals | aiProcess_TransformUVCoords |
                          (is_for_rig ? 0U : aiProcess_JoinIdenticalVertices));
  if (read == nullptr &&
      std::string_view{importer_.GetErrorString()}.ends_with("contains no faces")) {
    require_area({}, file_);
  }
  if (read == nullptr || read->mRootNode == nullptr) {
    throw file_error(file_, 0,
                     fmt::format("it cannot be read as a model ({}); export it as glTF or OBJ",
                                 importer_.GetErrorString()));
  }
}

ModelPart AssimpFile::part_of(const aiMesh& source) {
  ModelPart part;
  Mesh& mesh = part.mesh;
  for (const aiFace& face : std::span{source.mFaces, source.mNumFaces}) {
    if (face.mNumIndices == 3) {
      mesh.faces.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
    }
  }
  for (unsigned vertex = 0; vertex < source.mNumVertices; ++vertex) {
    mesh.positions.push_back(to_vector(source.mVertices[vertex]));
    if (source.HasNormals()) {
      mesh.normals.push_back(to_vector(source.mNormals[vertex]));
    }
    if (source.HasTextureCoords(0)) {
      mesh.uvs.emplace_back(source.mTextureCoords[0][vertex].x,
                            1.0F - source.mTextureCoords[0][vertex].y);
    }
  }
  if (!mesh.faces.empty() && source.mMaterialIndex < scene().mNumMaterials) {
    read_material(*scene().mMaterials[source.mMaterialIndex], part);
  }
  return part;
}

void AssimpFile::read_material(const aiMaterial& material, ModelPart& part) {
  aiString name;
  if (!part.mesh.uvs.empty() &&
      (material.GetTexture(aiTextureType_BASE_COLOR, 0, &name) == aiReturn_SUCCESS ||
       material.GetTexture(aiTextureType_DIFFUSE, 0, &name) == aiReturn_SUCCESS)) {
    const auto [entry, is_new] = textures_.try_emplace(name.C_Str());
    if (is_new) {
      entry->second = read_texture(entry->first);
    }
    part.finish.texture = entry->second;
  }
  // glTF's base colour multiplies the texture. Elsewhere a texture replaces the diffuse colour.
  aiColor4D color{1.0F, 1.0F, 1.0F, 1.0F};
  if (material.Get(AI_MATKEY_BASE_COLOR, color) != aiReturn_SUCCESS && !part.finish.texture) {
    material.Get(AI_MATKEY_COLOR_DIFFUSE, color);
  }
  part.finish.color = {color.r, color.g, color.b};
}

std::shared_ptr<const Image> AssimpFile::read_texture(std::string name) const {
  std::optional<Image> image;
  if (const aiTexture* embedded = scene().GetEmbeddedTexture(name.c_str())) {
    image = decode_embedded(*embedded);
  } else {
    std::replace(name.begin(), name.end(), '\\', '/');
    name.erase(name.find_last_not_of(" \t\r") + 1);
    // A path from the author's machine often ends in a file that lies beside the model.
    for (const fs::path& path : {fs::path{name}, fs::path{name}.filename()}) {
      if (std::error_code ignored;
          !image && fs::is_regular_file(file_.parent_path() / path, ignored)) {
        image = decode_image(read_bytes(file_.parent_path() / path));
      }
    }
  }
  if (!image) {
    listener_.warning(missing_texture(file_, name));
    return nullptr;
  }
  return std::make_shared<const Image>(std::move(*image));
}

std::pair<UpAxis, double> AssimpFile::stated_up_and_unit() const {
  int up_axis = 1;
  float centimetres = 100.0F;
  if (scene().mMetaData != nullptr) {
    scene().mMetaData->Get("UpAxis", up_axis);
    scene().mMetaData->Get("UnitScaleFactor", centimetres);
  }
  return {up_axis == 2 ? UpAxis::z : UpAxis::y, centimetres > 0.0F ? centimetres / 100.0 : 1.0};
}

}  // namespace prehend
