#include "io/model_file.hpp"

#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/core.h>

#include <assimp/Importer.hpp>
#include <glm/ext/vector_double4.hpp>
#include <glm/matrix.hpp>
#include <map>

#include "io/image_file.hpp"
#include "io/text_file.hpp"

namespace prehend {
namespace {

namespace fs = std::filesystem;

Vec3 to_vector(const aiVector3D& vector) {
  return {vector.x, vector.y, vector.z};
}

glm::dmat4 to_matrix(const aiMatrix4x4& m) {
  return {m.a1, m.b1, m.c1, m.d1, m.a2, m.b2, m.c2, m.d2,
          m.a3, m.b3, m.c3, m.d3, m.a4, m.b4, m.c4, m.d4};
}

class ModelReader {
 public:
  ModelReader(const aiScene& scene, fs::path file, const LoadListener& listener)
      : scene_{scene}, file_{std::move(file)}, listener_{listener} {}

  std::vector<ModelPart> read() {
    std::vector<std::pair<const aiNode*, glm::dmat4>> pending{{scene_.mRootNode, glm::dmat4{1.0}}};
    while (!pending.empty()) {
      const aiNode* node = pending.back().first;
      const glm::dmat4 transform = pending.back().second * to_matrix(node->mTransformation);
      pending.pop_back();
      for (const unsigned mesh : std::span{node->mMeshes, node->mNumMeshes}) {
        add_mesh(*scene_.mMeshes[mesh], transform);
      }
      for (const aiNode* child : std::span{node->mChildren, node->mNumChildren}) {
        pending.emplace_back(child, transform);
      }
    }
    return std::move(parts_);
  }

 private:
  void add_mesh(const aiMesh& source, const glm::dmat4& transform) {
    ModelPart part;
    Mesh& mesh = part.mesh;
    for (const aiFace& face : std::span{source.mFaces, source.mNumFaces}) {
      if (face.mNumIndices == 3) {
        mesh.faces.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
      }
    }
    if (mesh.faces.empty()) {
      return;
    }
    if (triangles_ += mesh.faces.size(); triangles_ > most_triangles) {
      throw file_error(file_, 0,
                       fmt::format("it has over {} triangles; simplify it first", most_triangles));
    }
    const Mat3 for_normals = glm::transpose(glm::inverse(Mat3{transform}));
    for (unsigned vertex = 0; vertex < source.mNumVertices; ++vertex) {
      mesh.positions.emplace_back(transform * glm::dvec4{to_vector(source.mVertices[vertex]), 1.0});
      if (!is_finite(mesh.positions.back())) {
        throw file_error(file_, 0, "a vertex is infinite or not a number; export the model again");
      }
      if (source.HasNormals()) {
        mesh.normals.push_back(
            direction_or(for_normals * to_vector(source.mNormals[vertex]), unit_y));
      }
      if (source.HasTextureCoords(0)) {
        mesh.uvs.emplace_back(source.mTextureCoords[0][vertex].x,
                              1.0F - source.mTextureCoords[0][vertex].y);
      }
    }
    if (glm::determinant(Mat3{transform}) < 0.0) {
      turn_inside_out(mesh);
    }
    if (mesh.normals.empty()) {
      compute_normals(mesh);
    }
    if (source.mMaterialIndex < scene_.mNumMaterials) {
      read_material(*scene_.mMaterials[source.mMaterialIndex], part);
    }
    parts_.push_back(std::move(part));
  }

  void read_material(const aiMaterial& material, ModelPart& part) {
    aiString name;
    if (!part.mesh.uvs.empty() &&
        (material.GetTexture(aiTextureType_BASE_COLOR, 0, &name) == aiReturn_SUCCESS ||
         material.GetTexture(aiTextureType_DIFFUSE, 0, &name) == aiReturn_SUCCESS)) {
      const auto [entry, is_new] = textures_.try_emplace(name.C_Str());
      if (is_new) {
        entry->second = read_texture(entry->first);
      }
      part.texture = entry->second;
    }
    // glTF's base colour multiplies the texture. Elsewhere a texture replaces the diffuse colour.
    aiColor4D color{1.0F, 1.0F, 1.0F, 1.0F};
    if (material.Get(AI_MATKEY_BASE_COLOR, color) != aiReturn_SUCCESS && !part.texture) {
      material.Get(AI_MATKEY_COLOR_DIFFUSE, color);
    }
    part.color = {color.r, color.g, color.b};
  }

  std::shared_ptr<const Image> read_texture(std::string name) {
    std::optional<Image> image;
    if (const aiTexture* embedded = scene_.GetEmbeddedTexture(name.c_str())) {
      image = decode_embedded(*embedded);
    } else {
      std::replace(name.begin(), name.end(), '\\', '/');
      name.erase(name.find_last_not_of(" \t\r") + 1);
      // A path from the author's machine often ends in a file that lies beside the model.
      for (const fs::path& path : {fs::path{name}, fs::path{name}.filename()}) {
        if (std::error_code ignored;
            !image && fs::is_regular_file(file_.parent_path() / path, ignored)) {
          std::ifstream stream{file_.parent_path() / path, std::ios::binary};
          image = decode_image(std::vector<std::uint8_t>{std::istreambuf_iterator{stream}, {}});
        }
      }
    }
    if (!image) {
      listener_.warning(
          fmt::format("{}: the texture '{}' is missing or unreadable, so that part "
                      "is drawn in its plain colour",
                      file_.string(), name));
      return nullptr;
    }
    return std::make_shared<const Image>(std::move(*image));
  }

  static std::optional<Image> decode_embedded(const aiTexture& texture) {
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

  const aiScene& scene_;
  fs::path file_;
  const LoadListener& listener_;
  std::vector<ModelPart> parts_;
  std::size_t triangles_ = 0;
  std::map<std::string, std::shared_ptr<const Image>> textures_;
};

/// Assimp applies what most formats say of units and axes, but only reports FBX's.
std::pair<UpAxis, double> stated_up_and_unit(const aiScene& scene) {
  int up_axis = 1;
  float centimetres = 100.0F;
  if (scene.mMetaData != nullptr) {
    scene.mMetaData->Get("UpAxis", up_axis);
    scene.mMetaData->Get("UnitScaleFactor", centimetres);
  }
  return {up_axis == 2 ? UpAxis::z : UpAxis::y, centimetres > 0.0F ? centimetres / 100.0 : 1.0};
}

void face_outward(std::span<ModelPart> parts, const Mesh& surface) {
  if (!is_closed(surface) || mass_properties(surface).volume >= 0.0) {
    return;
  }
  for (ModelPart& part : parts) {
    turn_inside_out(part.mesh);
    const std::vector<Vec3> given = part.mesh.normals;
    compute_normals(part.mesh);
    for (std::size_t i = 0; i < given.size(); ++i) {
      part.mesh.normals[i] = glm::dot(given[i], part.mesh.normals[i]) < 0.0 ? -given[i] : given[i];
    }
  }
}

}  // namespace

void reorient(std::span<ModelPart> parts, UpAxis up, const Dilator& dilator) {
  const auto upright = [up](const Vec3& v) { return up == UpAxis::z ? Vec3{v.x, v.z, -v.y} : v; };
  for (ModelPart& part : parts) {
    for (Vec3& position : part.mesh.positions) {
      position = apply(dilator, Point{upright(position)}).position;
    }
    for (Vec3& normal : part.mesh.normals) {
      normal = upright(normal);
    }
  }
}

std::vector<ModelPart> import_model(const fs::path& file, const ImportOptions& options,
                                    const LoadListener& listener) {
  open_input(file);
  Assimp::Importer importer;
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, options.up.has_value());
  importer.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, 50.0F);
  const aiScene* scene = importer.ReadFile(
      file.string(), aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                         aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices |
                         aiProcess_TransformUVCoords);
  if (scene == nullptr || scene->mRootNode == nullptr) {
    throw file_error(file, 0,
                     fmt::format("it cannot be read as a model ({}); export it as glTF or OBJ",
                                 importer.GetErrorString()));
  }
  std::vector<ModelPart> parts = ModelReader{*scene, file, listener}.read();
  const auto [stated_up, unit] = stated_up_and_unit(*scene);
  reorient(parts, options.up.value_or(stated_up), Dilator{unit * options.scale});

  const Mesh surface = surface_of(parts);
  if (std::none_of(surface.faces.begin(), surface.faces.end(), [&](const Face& face) {
        return length_squared(area_vector(surface.triangle(face))) > 0.0;
      })) {
    throw file_error(file, 0,
                     "it holds no triangles; a model of points or lines cannot be touched");
  }
  face_outward(parts, surface);
  return parts;
}

}  // namespace prehend
