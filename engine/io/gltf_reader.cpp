#include <fmt/core.h>

#include <glm/gtc/type_ptr.hpp>
#include <numeric>

#include "io/gltf_document.hpp"
#include "io/image_file.hpp"
#include "io/rig_builder.hpp"
#include "io/text_file.hpp"

// Assimp 5.2 reads step and cubic keys as linear ones, so rigged glTF is read here.

namespace prehend {
namespace {

using Json = nlohmann::json;

LocalPose pose_of(const Json& node) {
  if (node.contains("matrix")) {
    return to_local_pose(glm::make_mat4(node["matrix"].get<std::array<double, 16>>().data()));
  }
  const auto q = node.value("rotation", std::array{0.0, 0.0, 0.0, 1.0});
  return {glm::make_vec3(node.value("translation", std::array{0.0, 0.0, 0.0}).data()),
          {q[3], q[0], q[1], q[2]},
          glm::make_vec3(node.value("scale", std::array{1.0, 1.0, 1.0}).data())};
}

std::vector<Face> faces_of(const std::vector<double>& indices, int mode, std::size_t vertices) {
  constexpr int triangles = 4;
  constexpr int strip = 5;
  if (std::any_of(indices.begin(), indices.end(),
                  [&](double i) { return i < 0.0 || i >= static_cast<double>(vertices); })) {
    throw InputError{"a triangle names a vertex that is not there"};
  }
  const auto at = [&](std::size_t i) { return static_cast<Index>(indices[i]); };
  std::vector<Face> faces;
  for (std::size_t i = 0; mode >= triangles && i + 2 < indices.size();
       i += mode == triangles ? 3 : 1) {
    const std::size_t odd = mode == strip ? i % 2 : 0;
    faces.push_back({at(mode > strip ? 0 : i), at(i + 1 + odd), at(i + 2 - odd)});
  }
  return faces;
}

class GltfReader {
 public:
  GltfReader(const GltfDocument& document, const std::filesystem::path& file,
             const LoadListener& listener)
      : document_{document},
        file_{file},
        listener_{listener},
        places_(document.list("nodes").size()) {}

  RiggedModel read() {
    const std::vector<std::size_t> shown = add_nodes();
    for (const std::size_t number : shown) {
      if (const Json& node = document_.list("nodes")[number]; node.contains("mesh")) {
        add_mesh(node, *places_[number]);
      }
    }
    for (const Json& animation : document_.list("animations")) {
      add_animation(animation);
    }
    if (has_morphs_) {
      listener_.warning(fmt::format("{}: its morph targets are left out", file_.string()));
    }
    return std::move(builder_).finish();
  }

 private:
  /// Returns the tree's nodes.
  std::vector<std::size_t> add_tree(std::size_t root) {
    std::vector<std::size_t> added;
    std::vector<std::pair<std::size_t, std::optional<std::size_t>>> pending{{root, std::nullopt}};
    while (!pending.empty()) {
      const auto [number, parent] = pending.back();
      pending.pop_back();
      const Json& node = document_.list("nodes").at(number);
      if (places_[number]) {
        throw InputError{fmt::format("node {} has two parents", number)};
      }
      places_[number] = builder_.add_node(
          {node.value("name", fmt::format("nodes[{}]", number)), parent, pose_of(node)});
      added.push_back(number);
      const auto children = node.value("children", std::vector<std::size_t>{});
      std::for_each(children.rbegin(), children.rend(), [&, &number = number](std::size_t child) {
        pending.emplace_back(child, places_[number]);
      });
    }
    return added;
  }

  /// Returns those of the scene. A joint may lie outside it.
  std::vector<std::size_t> add_nodes() {
    std::vector<bool> is_child(places_.size());
    for (const Json& node : document_.list("nodes")) {
      for (const std::size_t child : node.value("children", std::vector<std::size_t>{})) {
        is_child.at(child) = true;
      }
    }
    const Json& scenes = document_.list("scenes");
    const auto roots = scenes.empty() ? std::vector<std::size_t>{}
                                      : scenes.at(document_.json().value("scene", std::size_t{0}))
                                            .value("nodes", std::vector<std::size_t>{});
    std::vector<std::size_t> shown;
    for (std::size_t root = 0; root < places_.size(); ++root) {
      const std::vector<std::size_t> tree =
          is_child[root] ? std::vector<std::size_t>{} : add_tree(root);
      if (scenes.empty() ||
          std::find_first_of(tree.begin(), tree.end(), roots.begin(), roots.end()) != tree.end()) {
        shown.insert(shown.end(), tree.begin(), tree.end());
      }
    }
    return shown;
  }

  [[nodiscard]] std::vector<RigBuilder::Joint> joints_of(const Json& skin) const {
    const std::vector<double> matrices = skin.contains("inverseBindMatrices")
                                             ? document_.numbers(skin["inverseBindMatrices"], 16)
                                             : std::vector<double>{};
    std::vector<RigBuilder::Joint> joints;
    for (const std::size_t node : skin.at("joints").get<std::vector<std::size_t>>()) {
      joints.push_back(
          {places_.at(node).value(),
           matrices.empty() ? glm::dmat4{1.0} : glm::make_mat4(&matrices.at(16 * joints.size()))});
    }
    return joints;
  }

  void add_mesh(const Json& node, std::size_t place) {
    const std::vector<RigBuilder::Joint> joints =
        node.contains("skin")
            ? joints_of(document_.list("skins").at(node["skin"].get<std::size_t>()))
            : std::vector<RigBuilder::Joint>{};
    for (const Json& primitive :
         document_.list("meshes").at(node["mesh"].get<std::size_t>()).at("primitives")) {
      has_morphs_ = has_morphs_ || primitive.contains("targets");
      const Json& attributes = primitive.at("attributes");
      if (attributes.contains("POSITION")) {
        add_primitive(
            primitive, place,
            attributes.contains("JOINTS_0") ? std::span{joints} : std::span{joints}.first(0));
      }
    }
  }

  void add_primitive(const Json& primitive, std::size_t place,
                     std::span<const RigBuilder::Joint> joints) {
    const Json& attributes = primitive["attributes"];
    const std::vector<glm::dvec4> positions = document_.vectors(attributes["POSITION"], 3);
    const auto attribute = [&](const std::string& name, std::size_t width) {
      std::vector<glm::dvec4> values;
      if (attributes.contains(name) &&
          (values = document_.vectors(attributes[name], width)).size() != positions.size()) {
        throw InputError{fmt::format("{} is not given for each vertex", name)};
      }
      return values;
    };
    ModelPart part{{{positions.begin(), positions.end()}, {}}, {}};
    std::vector<double> in_order(positions.size());
    std::iota(in_order.begin(), in_order.end(), 0.0);
    part.mesh.faces = faces_of(
        primitive.contains("indices") ? document_.numbers(primitive["indices"], 1) : in_order,
        primitive.value("mode", 4), positions.size());
    const std::vector<glm::dvec4> normals = attribute("NORMAL", 3);
    part.mesh.normals.assign(normals.begin(), normals.end());
    const std::vector<glm::dvec4> uvs = attribute("TEXCOORD_0", 2);
    part.mesh.uvs.assign(uvs.begin(), uvs.end());
    part.finish =
        primitive.contains("material")
            ? finish_of(document_.list("materials").at(primitive["material"].get<std::size_t>()),
                        !uvs.empty())
            : Finish{glm::vec3{0.6F}};
    std::vector<std::vector<Influence>> influences(positions.size());
    for (int set = 0; !joints.empty() && attributes.contains(fmt::format("JOINTS_{}", set));
         ++set) {
      const std::vector<glm::dvec4> bones = attribute(fmt::format("JOINTS_{}", set), 4);
      const std::vector<glm::dvec4> weights = attribute(fmt::format("WEIGHTS_{}", set), 4);
      for (std::size_t i = 0; i < 4 * weights.size(); ++i) {
        const auto k = static_cast<int>(i % 4);
        influences[i / 4].push_back(
            {static_cast<std::uint16_t>(std::clamp(bones[i / 4][k], 0.0, 65'535.0)),
             weights[i / 4][k]});
      }
    }
    if (!part.mesh.faces.empty()) {
      builder_.add_part(std::move(part), place, joints, std::move(influences));
    }
  }

  Finish finish_of(const Json& material, bool has_uvs) {
    const Json surface = material.value("pbrMetallicRoughness", Json::object());
    Finish finish{
        glm::make_vec3(surface.value("baseColorFactor", std::array{1.0F, 1.0F, 1.0F}).data())};
    if (!has_uvs || !surface.contains("baseColorTexture")) {
      return finish;
    }
    const std::size_t number = surface["baseColorTexture"].at("index");
    const auto [entry, is_new] = textures_.try_emplace(number);
    try {
      if (is_new) {
        const std::size_t source = document_.list("textures").at(number).at("source");
        entry->second = std::make_shared<Image>(
            decode_image(document_.bytes_of(document_.list("images").at(source))).value());
      }
    } catch (const std::exception&) {
      listener_.warning(missing_texture(file_, std::to_string(number)));
    }
    finish.texture = entry->second;
    return finish;
  }

  void add_animation(const Json& source) {
    Animation animation{source.value("name", "")};
    for (const Json& entry : source.at("channels")) {
      const std::string path = entry.at("target").value("path", "");
      const auto* property = std::find(gltf_paths.begin(), gltf_paths.end(), path);
      if (property == gltf_paths.end() || !entry["target"].contains("node")) {
        continue;
      }
      const Json& sampler = source.at("samplers").at(entry.at("sampler").get<std::size_t>());
      const auto curve = std::find(gltf_curves.begin(), gltf_curves.end(),
                                   sampler.value("interpolation", "LINEAR")) -
                         gltf_curves.begin();
      animation.channels.push_back(
          {places_.at(entry["target"]["node"]).value(),
           static_cast<Channel::Property>(property - gltf_paths.begin()),
           static_cast<Channel::Curve>(curve % 3), document_.numbers(sampler.at("input"), 1),
           document_.vectors(sampler.at("output"), path == "rotation" ? 4 : 3)});
    }
    builder_.add_animation(std::move(animation));
  }

  const GltfDocument& document_;
  const std::filesystem::path& file_;
  const LoadListener& listener_;
  RigBuilder builder_;
  /// Of the file's nodes in the rig.
  std::vector<std::optional<std::size_t>> places_;
  std::map<std::size_t, std::shared_ptr<const Image>> textures_;
  bool has_morphs_ = false;
};

}  // namespace

std::optional<RiggedModel> read_gltf(const std::filesystem::path& file,
                                     const LoadListener& listener) {
  try {
    const GltfDocument document{file};
    const Json& needs = document.list("extensionsRequired");
    if (document.list("accessors").empty() ||
        std::any_of(needs.begin(), needs.end(), [](const Json& name) {
          return name.dump().find("compression") != std::string::npos;
        })) {
      return std::nullopt;
    }
    return GltfReader{document, file, listener}.read();
  } catch (const Json::exception& failure) {
    throw InputError{fmt::format("it is not sound glTF ({})", failure.what())};
  } catch (const std::logic_error&) {
    throw InputError{"it refers to a node, buffer or matrix that it lacks"};
  } catch (const std::bad_optional_access&) {
    throw InputError{"its nodes form a loop"};
  }
}

}  // namespace prehend
