#include "import/gltf_reader.hpp"

#include <fmt/format.h>

#include <glm/gtc/type_ptr.hpp>
#include <numeric>

#include "avatar/proportions.hpp"
#include "files/text_file.hpp"
#include "files/utf8_path.hpp"
#include "import/gltf_materials.hpp"

namespace prehend {
namespace {

/// Those that are read, and those that hold nothing to be seen.
constexpr std::array<std::string_view, 14> known_extensions{"EXT_mesh_gpu_instancing",
                                                            "EXT_meshopt_compression",
                                                            "EXT_texture_webp",
                                                            "KHR_draco_mesh_compression",
                                                            "KHR_materials_emissive_strength",
                                                            "KHR_materials_pbrSpecularGlossiness",
                                                            "KHR_materials_transmission",
                                                            "KHR_materials_unlit",
                                                            "KHR_mesh_quantization",
                                                            "KHR_texture_basisu",
                                                            "KHR_texture_transform",
                                                            "KHR_xmp_json_ld",
                                                            "VRM",
                                                            "VRMC_vrm"};

/// VRM's names for `body_joint_names`.
constexpr std::array<std::string_view, body_joint_names.size()> vrm_bones{
    "hips",         "neck",          "head",          "leftUpperArm",  "leftLowerArm",
    "leftHand",     "rightUpperArm", "rightLowerArm", "rightHand",     "leftUpperLeg",
    "leftLowerLeg", "leftFoot",      "rightUpperLeg", "rightLowerLeg", "rightFoot"};

ModelSource::Node node_at(std::string name, std::optional<std::size_t> parent,
                          const LocalPose& pose) {
  LocalPose unit = pose;
  unit.rotation = glm::normalize(pose.rotation);
  glm::dmat4 matrix = glm::mat4_cast(unit.rotation);
  for (int axis = 0; axis < 3; ++axis) {
    matrix[axis] *= pose.scale[axis];
  }
  matrix[3] = {pose.translation, 1.0};
  return {{std::move(name), parent, pose}, matrix};
}

ModelSource::Node node_of(const tinygltf::Node& node, std::size_t number,
                          std::optional<std::size_t> parent) {
  std::string name = node.name.empty() ? fmt::format("nodes[{}]", number) : node.name;
  if (node.matrix.size() == 16) {
    const glm::dmat4 matrix = glm::make_mat4(node.matrix.data());
    return {{std::move(name), parent, to_local_pose(matrix)}, matrix};
  }
  const auto vector = [](const std::vector<double>& v, double absent) {
    return v.empty() ? Vec3{absent} : Vec3{v.at(0), v.at(1), v.at(2)};
  };
  const std::vector<double>& q = node.rotation;
  return node_at(std::move(name), parent,
                 {vector(node.translation, 0.0),
                  q.empty() ? Quat{1.0, 0.0, 0.0, 0.0} : Quat{q.at(3), q[0], q[1], q[2]},
                  vector(node.scale, 1.0)});
}

std::vector<Face> faces_of(const std::vector<double>& indices, int mode, std::size_t vertices) {
  constexpr int triangles = 4;
  constexpr int strip = 5;
  if (std::any_of(indices.begin(), indices.end(),
                  [&](double i) { return !(i >= 0.0 && i < static_cast<double>(vertices)); })) {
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
  GltfReader(GltfDocument& document, const std::filesystem::path& file,
             const LoadListener& listener)
      : document_{document},
        model_{document.model()},
        materials_{document, file, listener, source_.left_out},
        places_(model_.nodes.size()) {}

  ModelSource read(Reading reading) && {
    check_extensions();
    for (const std::size_t number : add_nodes()) {
      if (const tinygltf::Node& node = model_.nodes[number]; node.mesh >= 0) {
        add_mesh(node, places_[number].value());
      }
    }
    for (std::size_t i = 0; reading == Reading::rigged && i < model_.animations.size(); ++i) {
      add_animation(model_.animations[i]);
    }
    read_humanoid();
    return std::move(source_);
  }

 private:
  using Attributes = std::map<std::string, int>;

  void check_extensions() {
    std::set<std::string> names{model_.extensionsUsed.begin(), model_.extensionsUsed.end()};
    names.insert(model_.extensionsRequired.begin(), model_.extensionsRequired.end());
    for (const std::string& name : names) {
      if (std::count(known_extensions.begin(), known_extensions.end(), name) > 0) {
        continue;
      }
      if (name.ends_with("_compression") && std::count(model_.extensionsRequired.begin(),
                                                       model_.extensionsRequired.end(), name) > 0) {
        throw InputError{fmt::format("it is packed by {}, which is not supported", name)};
      }
      source_.left_out.insert(name);
    }
    if (!model_.cameras.empty()) {
      source_.left_out.emplace("cameras");
    }
    if (model_.scenes.size() > 1) {
      source_.left_out.emplace("scenes other than its default one");
    }
  }

  /// Returns the tree's nodes.
  std::vector<std::size_t> add_tree(std::size_t root) {
    std::vector<std::size_t> added;
    std::vector<std::pair<std::size_t, std::optional<std::size_t>>> pending{{root, std::nullopt}};
    while (!pending.empty()) {
      const auto [number, parent] = pending.back();
      pending.pop_back();
      const tinygltf::Node& node = model_.nodes.at(number);
      if (places_[number]) {
        throw InputError{fmt::format("node {} has two parents", number)};
      }
      places_[number] = source_.nodes.size();
      source_.nodes.push_back(node_of(node, number, parent));
      added.push_back(number);
      std::for_each(
          node.children.rbegin(), node.children.rend(),
          [&, place = places_[number]](int child) { pending.emplace_back(child, place); });
    }
    return added;
  }

  /// Returns those of the scene. A joint may lie outside it.
  std::vector<std::size_t> add_nodes() {
    std::vector<bool> is_child(places_.size());
    for (const tinygltf::Node& node : model_.nodes) {
      for (const int child : node.children) {
        is_child.at(child) = true;
      }
    }
    std::set<std::size_t> roots;
    if (!model_.scenes.empty()) {
      const std::vector<int>& listed = model_.scenes.at(std::max(model_.defaultScene, 0)).nodes;
      roots.insert(listed.begin(), listed.end());
    }
    std::vector<std::size_t> shown;
    for (std::size_t root = 0; root < places_.size(); ++root) {
      const std::vector<std::size_t> tree =
          is_child[root] ? std::vector<std::size_t>{} : add_tree(root);
      if (model_.scenes.empty() || std::any_of(tree.begin(), tree.end(), [&](std::size_t node) {
            return roots.contains(node);
          })) {
        shown.insert(shown.end(), tree.begin(), tree.end());
      }
    }
    return shown;
  }

  /// VRM 1 lists the bones by name, and VRM 0 in an array.
  void read_humanoid() {
    const auto bones_in = [&](const char* extension) -> const tinygltf::Value& {
      return member(member(member(model_.extensions, extension), "humanoid"), "humanBones");
    };
    for (std::size_t role = 0; role < vrm_bones.size(); ++role) {
      const std::string name{vrm_bones[role]};
      int node = index_in(member(member(bones_in("VRMC_vrm"), name), "node"));
      for (int i = 0; static_cast<std::size_t>(i) < bones_in("VRM").ArrayLen(); ++i) {
        const tinygltf::Value& bone = bones_in("VRM").Get(i);
        node =
            member(bone, "bone") == tinygltf::Value{name} ? index_in(member(bone, "node")) : node;
      }
      if (node >= 0) {
        source_.nodes[places_.at(node).value()].role = role;
      }
    }
    if (model_.extensions.contains("VRM") || model_.extensions.contains("VRMC_vrm")) {
      source_.left_out.emplace("VRM's expressions, gaze, swaying bones and toon shading");
    }
  }

  [[nodiscard]] std::vector<ModelSource::Joint> joints_of(const tinygltf::Skin& skin) {
    const std::vector<double> matrices = skin.inverseBindMatrices >= 0
                                             ? document_.numbers(skin.inverseBindMatrices, 16)
                                             : std::vector<double>{};
    std::vector<ModelSource::Joint> joints;
    joints.reserve(skin.joints.size());
    for (const int node : skin.joints) {
      joints.push_back({places_.at(node).value(),
                        matrices.empty()
                            ? glm::dmat4{1.0}
                            : glm::make_mat4(&matrices.at(16 * joints.size() + 15) - 15)});
    }
    return joints;
  }

  /// The nodes at which the mesh is shown: this one, or a new child of it for each instance.
  std::vector<std::size_t> instances_of(const tinygltf::Node& node, std::size_t place) {
    const tinygltf::Value& attributes =
        member(member(node.extensions, "EXT_mesh_gpu_instancing"), "attributes");
    std::vector<LocalPose> poses;
    const auto read_into = [&](const char* name, auto set) {
      if (const int accessor = index_in(member(attributes, name)); accessor >= 0) {
        const std::vector<glm::dvec4> values = document_.vectors(accessor);
        poses.resize(std::max(poses.size(), values.size()));
        for (std::size_t i = 0; i < values.size(); ++i) {
          set(poses[i], values[i]);
        }
      }
    };
    read_into("TRANSLATION", [](LocalPose& pose, const glm::dvec4& v) { pose.translation = v; });
    read_into("ROTATION", [](LocalPose& pose, const glm::dvec4& v) {
      pose.rotation = {v.w, v.x, v.y, v.z};
    });
    read_into("SCALE", [](LocalPose& pose, const glm::dvec4& v) { pose.scale = v; });
    if (source_.nodes.size() + poses.size() > 1'000'000) {
      throw InputError{"it has over a million instances"};
    }
    std::vector<std::size_t> places;
    for (const LocalPose& pose : poses) {
      places.push_back(source_.nodes.size());
      source_.nodes.push_back(node_at(
          fmt::format("{}[{}]", source_.nodes[place].name, places.size() - 1), place, pose));
    }
    return poses.empty() ? std::vector{place} : places;
  }

  void add_mesh(const tinygltf::Node& node, std::size_t place) {
    const tinygltf::Mesh& mesh = model_.meshes.at(node.mesh);
    const std::vector<std::size_t> places = instances_of(node, place);
    for (const tinygltf::Primitive& primitive : mesh.primitives) {
      if (primitive.mode < TINYGLTF_MODE_TRIANGLES) {
        source_.left_out.emplace("points and lines");
      } else if (primitive.attributes.contains("POSITION")) {
        ModelSource::Part part =
            part_of(primitive, node.weights.empty() ? mesh.weights : node.weights);
        if (node.skin >= 0 && primitive.attributes.contains("JOINTS_0")) {
          part.joints = joints_of(model_.skins.at(node.skin));
          part.influences = influences_of(primitive.attributes, part.mesh.positions.size());
        }
        for (const std::size_t instance : places) {
          part.node = instance;
          source_.add(part);
        }
      }
    }
  }

  /// Empty if it is absent.
  std::vector<glm::dvec4> attribute(const Attributes& attributes, const std::string& name,
                                    std::size_t count, const glm::dvec4& rest = glm::dvec4{0.0}) {
    const auto found = attributes.find(name);
    if (found == attributes.end()) {
      return {};
    }
    std::vector<glm::dvec4> values = document_.vectors(found->second, rest);
    if (values.size() != count) {
      throw InputError{fmt::format("{} is not given for each vertex", name)};
    }
    return values;
  }

  ModelSource::Part part_of(const tinygltf::Primitive& primitive, std::span<const double> weights) {
    document_.unpack(primitive);
    const std::size_t count = document_.vectors(primitive.attributes.at("POSITION")).size();
    const auto morphed = [&](const std::string& name, auto& list, const glm::dvec4& rest) {
      std::vector<glm::dvec4> values = attribute(primitive.attributes, name, count, rest);
      for (std::size_t target = 0; target < std::min(weights.size(), primitive.targets.size());
           ++target) {
        const std::vector<glm::dvec4> shifts =
            weights[target] != 0.0 ? attribute(primitive.targets[target], name, count)
                                   : std::vector<glm::dvec4>{};
        for (std::size_t i = 0; i < std::min(shifts.size(), values.size()); ++i) {
          values[i] += weights[target] * shifts[i];
        }
      }
      list.assign(values.begin(), values.end());
    };
    const auto& [finish, uv_set] = materials_.at(primitive.material);
    ModelSource::Part part{{{}, finish}};
    morphed("POSITION", part.mesh.positions, glm::dvec4{0.0});
    morphed("NORMAL", part.mesh.normals, glm::dvec4{0.0});
    morphed(fmt::format("TEXCOORD_{}", uv_set), part.mesh.uvs, glm::dvec4{0.0});
    morphed("COLOR_0", part.mesh.colors, glm::dvec4{1.0});
    if (primitive.material < 0 && !part.mesh.colors.empty()) {
      part.finish.color = glm::vec3{1.0F};
    }
    if (part.finish.maps && part.mesh.uvs.empty()) {
      source_.left_out.emplace("the maps of parts that have no UVs");
      part.finish.maps.reset();
    }
    std::vector<double> indices(count);
    std::iota(indices.begin(), indices.end(), 0.0);
    part.mesh.faces =
        faces_of(primitive.indices >= 0 ? document_.numbers(primitive.indices, 1) : indices,
                 primitive.mode, count);
    return part;
  }

  std::vector<std::vector<Influence>> influences_of(const Attributes& attributes,
                                                    std::size_t count) {
    std::vector<std::vector<Influence>> influences(count);
    for (int set = 0; attributes.contains(fmt::format("JOINTS_{}", set)); ++set) {
      const std::vector<glm::dvec4> bones =
          attribute(attributes, fmt::format("JOINTS_{}", set), count);
      const std::vector<glm::dvec4> weights =
          attribute(attributes, fmt::format("WEIGHTS_{}", set), count);
      for (std::size_t i = 0; i < 4 * weights.size(); ++i) {
        const auto k = static_cast<int>(i % 4);
        const double bone = bones[i / 4][k];
        influences[i / 4].push_back(
            {static_cast<std::uint16_t>(bone >= 0.0 && bone < 65'535.0 ? bone : 65'535.0),
             weights[i / 4][k]});
      }
    }
    return influences;
  }

  void add_animation(const tinygltf::Animation& source) {
    Animation& animation = source_.animations.emplace_back(Animation{source.name});
    for (const tinygltf::AnimationChannel& entry : source.channels) {
      const auto property = std::find(gltf_paths.begin(), gltf_paths.end(), entry.target_path);
      if (entry.target_path == "weights") {
        source_.left_out.emplace("the animation of morph targets");
      }
      if (property == gltf_paths.end() || entry.target_node < 0) {
        continue;
      }
      const tinygltf::AnimationSampler& sampler = source.samplers.at(entry.sampler);
      const auto curve = std::find(gltf_curves.begin(), gltf_curves.end(), sampler.interpolation) -
                         gltf_curves.begin();
      animation.channels.push_back({places_.at(entry.target_node).value(),
                                    static_cast<Channel::Property>(property - gltf_paths.begin()),
                                    static_cast<Channel::Curve>(curve % 3),
                                    document_.numbers(sampler.input, 1),
                                    document_.vectors(sampler.output)});
    }
  }

  GltfDocument& document_;
  const tinygltf::Model& model_;
  ModelSource source_;
  GltfMaterials materials_;
  /// Of the file's nodes in the source.
  std::vector<std::optional<std::size_t>> places_;
};

}  // namespace

bool is_gltf(const std::filesystem::path& file) {
  const std::string extension = lower_case(utf8_of(file.extension()));
  std::string start(4, '\0');
  open_input(file).read(start.data(), 4);
  return extension == ".gltf" || extension == ".glb" || extension == ".vrm" || start == "glTF";
}

std::optional<ModelSource> read_gltf(const std::filesystem::path& file, Reading reading,
                                     const LoadListener& listener) {
  try {
    std::optional<GltfDocument> document = GltfDocument::read(file);
    return document ? std::optional{GltfReader{*document, file, listener}.read(reading)}
                    : std::nullopt;
  } catch (const std::logic_error&) {
    throw InputError{"it refers to a node, buffer or matrix that it lacks"};
  } catch (const std::bad_optional_access&) {
    throw InputError{"its nodes form a loop"};
  }
}

}  // namespace prehend
