#include "export/gltf_writer.hpp"

#include <utility>

#include "files/image_file.hpp"
#include "import/gltf_reader.hpp"
#include "prehend/error.hpp"

namespace prehend {
namespace {

constexpr int for_vertices = 34962;

template <typename Element>
std::string_view bytes_of(const std::vector<Element>& elements) {
  return {reinterpret_cast<const char*>(elements.data()), elements.size() * sizeof(Element)};
}

/// The faces of one finish, numbered by the vertices that they use.
struct PrimitiveFaces {
  PrimitiveFaces(const SkinnedMesh& skin, std::size_t finish) {
    constexpr Index unused = std::numeric_limits<Index>::max();
    std::vector<Index> places(skin.weights.size(), unused);
    for (std::size_t face = 0; face < skin.mesh.faces.size(); ++face) {
      if (skin.face_finishes[face] != finish || is_removed(skin.mesh.faces[face])) {
        continue;
      }
      for (const Index corner : skin.mesh.faces[face]) {
        if (places[corner] == unused) {
          places[corner] = static_cast<Index>(vertices.size());
          vertices.push_back(corner);
        }
        corners.push_back(places[corner]);
      }
    }
  }

  template <typename Value>
  [[nodiscard]] std::vector<Value> select(const std::vector<Value>& all) const {
    std::vector<Value> chosen(all.empty() ? 0 : vertices.size());
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      chosen[i] = all[vertices[i]];
    }
    return chosen;
  }

  std::vector<Index> vertices;
  std::vector<Index> corners;
};

}  // namespace

std::size_t GltfWriter::add(const char* list, Json entry) {
  json_[list].push_back(std::move(entry));
  return json_[list].size() - 1;
}

std::size_t GltfWriter::add_view(std::string_view bytes, int target) {
  Json view{{"buffer", 0}, {"byteOffset", binary_.size()}, {"byteLength", bytes.size()}};
  if (target != 0) {
    view["target"] = target;
  }
  binary_ += bytes;
  binary_.resize((binary_.size() + 3) / 4 * 4);
  return add("bufferViews", view);
}

template <typename Element>
std::size_t GltfWriter::add_accessor(const std::vector<Element>& elements, const char* type,
                                     int target, int component) {
  return add("accessors", {{"bufferView", add_view(bytes_of(elements), target)},
                           {"componentType", component},
                           {"count", elements.size()},
                           {"type", type}});
}

std::size_t GltfWriter::add_positions(const std::vector<glm::vec3>& positions) {
  Bounds bounds;
  for (const glm::vec3& position : positions) {
    bounds.add(Vec3{position});
  }
  const std::size_t accessor = add_accessor(positions, "VEC3", for_vertices);
  json_["accessors"].back().update({{"min", {bounds.low.x, bounds.low.y, bounds.low.z}},
                                    {"max", {bounds.high.x, bounds.high.y, bounds.high.z}}});
  return accessor;
}

std::size_t GltfWriter::add_node(const std::string& name, std::optional<std::size_t> parent,
                                 const LocalPose& rest) {
  Json entry{{"name", name}};
  if (const auto& [t, r, s] = rest; rest != LocalPose{}) {
    entry.update({{"translation", {t.x, t.y, t.z}},
                  {"rotation", {r.x, r.y, r.z, r.w}},
                  {"scale", {s.x, s.y, s.z}}});
  }
  const std::size_t number = add("nodes", entry);
  (parent ? node(*parent)["children"] : json_["scenes"][0]["nodes"]).push_back(number);
  return number;
}

std::size_t GltfWriter::add_skin(std::span<const std::size_t> joints,
                                 const std::vector<glm::mat4>& inverse_binds) {
  return add("skins", {{"joints", std::vector(joints.begin(), joints.end())},
                       {"inverseBindMatrices", add_accessor(inverse_binds, "MAT4")}});
}

void GltfWriter::begin_animation(const std::string& name, Json extras) {
  next_animation_ = {{"name", name}};
  if (!extras.is_null()) {
    next_animation_["extras"] = std::move(extras);
  }
}

void GltfWriter::add_sampled(const Json& target, std::span<const double> times, std::size_t values,
                             Channel::Curve curve) {
  std::vector<float> rising;
  for (const double time : times) {
    rising.push_back(
        std::max(static_cast<float>(time),
                 rising.empty() ? 0.0F : std::nextafter(rising.back() + 1e-6F, HUGE_VALF)));
  }
  if (!key_times_.contains(rising)) {
    key_times_[rising] = add_accessor(rising, "SCALAR");
    json_["accessors"].back().update({{"min", {rising.front()}}, {"max", {rising.back()}}});
  }
  if (!next_animation_.is_null()) {
    add("animations", std::exchange(next_animation_, Json{}));
  }
  Json& animation = json_["animations"].back();
  animation["channels"].push_back({{"sampler", animation["samplers"].size()}, {"target", target}});
  animation["samplers"].push_back(
      {{"input", key_times_[rising]},
       {"output", values},
       {"interpolation", gltf_curves[static_cast<std::size_t>(curve)]}});
}

void GltfWriter::add_channel(const Channel& channel) {
  const bool turns = channel.property == Channel::Property::rotation;
  std::vector<glm::vec4> values{channel.values.begin(), channel.values.end()};
  const std::size_t width = channel.curve == Channel::Curve::cubic ? 3 : 1;
  for (std::size_t i = width / 2; turns && i < values.size(); i += width) {
    values[i] = glm::normalize(values[i]);
  }
  add_sampled(
      {{"node", channel.node}, {"path", gltf_paths[static_cast<std::size_t>(channel.property)]}},
      channel.times,
      turns ? add_accessor(values, "VEC4")
            : add_accessor(std::vector<glm::vec3>{values.begin(), values.end()}, "VEC3"),
      channel.curve);
}

void GltfWriter::add_weights_channel(std::size_t node, std::span<const double> times,
                                     const std::vector<float>& weights) {
  add_sampled({{"node", node}, {"path", "weights"}}, times, add_accessor(weights, "SCALAR"),
              Channel::Curve::linear);
}

std::size_t GltfWriter::add_once(const char* list, const Json& entry) {
  const Json& known = json_[list];
  const auto place = static_cast<std::size_t>(
      std::distance(known.begin(), std::find(known.begin(), known.end(), entry)));
  return place < known.size() ? place : add(list, entry);
}

void GltfWriter::extend(Json& owner, const char* extension, Json content) {
  add_once("extensionsUsed", extension);
  owner["extensions"][extension] = std::move(content);
}

GltfWriter::Json GltfWriter::reference_to(const TextureMap& map) {
  if (!images_.contains(map.image)) {
    images_[map.image] = add(
        "images", {{"bufferView", add_view(encode_png(*map.image))}, {"mimeType", "image/png"}});
  }
  const auto code = [&](std::size_t axis) {
    return std::array{10497, 33071, 33648}[static_cast<std::size_t>(map.wrap[axis])];
  };
  Json reference{
      {"index",
       add_once("textures",
                {{"source", images_[map.image]},
                 {"sampler", add_once("samplers", {{"wrapS", code(0)}, {"wrapT", code(1)}})}})}};
  if (map.uv_matrix() != TextureMap{}.uv_matrix()) {
    extend(reference, "KHR_texture_transform",
           {{"scale", {map.scale.x, map.scale.y}},
            {"rotation", map.rotation},
            {"offset", {map.offset.x, map.offset.y}}});
  }
  return reference;
}

void GltfWriter::add_maps(const Maps& maps, Json& material) {
  constexpr std::array<const char*, all_map_kinds.size()> places{
      "/pbrMetallicRoughness/baseColorTexture", "/pbrMetallicRoughness/metallicRoughnessTexture",
      "/normalTexture", "/occlusionTexture", "/emissiveTexture"};
  for (std::size_t kind = 0; kind < places.size(); ++kind) {
    if (maps.maps[kind].image) {
      material[Json::json_pointer{places[kind]}] = reference_to(maps.maps[kind]);
    }
  }
  if (maps[MapKind::normal].image) {
    material["normalTexture"]["scale"] = maps.normal_scale;
  }
  if (maps[MapKind::occlusion].image) {
    material["occlusionTexture"]["strength"] = maps.occlusion_strength;
  }
}

std::size_t GltfWriter::material_of(const Finish& finish) {
  const glm::vec3 color = glm::clamp(finish.color, 0.0F, 1.0F);
  const Gloss gloss = finish.gloss.value_or(Gloss{});
  Json material{{"pbrMetallicRoughness",
                 {{"baseColorFactor", {color.r, color.g, color.b, finish.alpha}},
                  {"metallicFactor", gloss.metallic},
                  {"roughnessFactor", gloss.roughness}}}};
  if (finish.maps) {
    add_maps(*finish.maps, material);
  }
  if (finish.coverage == Coverage::masked) {
    material.update({{"alphaMode", "MASK"}, {"alphaCutoff", finish.cutoff}});
  } else if (finish.coverage == Coverage::blended) {
    material["alphaMode"] = "BLEND";
  }
  if (finish.is_lit_already) {
    extend(material, "KHR_materials_unlit", Json::object());
  }
  if (finish.transmission > 0.0F) {
    extend(material, "KHR_materials_transmission", {{"transmissionFactor", finish.transmission}});
  }
  if (const float strength = std::max({finish.emission.r, finish.emission.g, finish.emission.b});
      strength > 0.0F) {
    const glm::vec3 light = finish.emission / std::max(strength, 1.0F);
    material["emissiveFactor"] = {light.r, light.g, light.b};
    if (strength > 1.0F) {
      extend(material, "KHR_materials_emissive_strength", {{"emissiveStrength", strength}});
    }
  }
  return add_once("materials", material);
}

void GltfWriter::add_weights(std::span<const VertexWeights> all, Json& attributes) {
  for (std::size_t set = 0; 4 * set < width_of(all); ++set) {
    std::vector<std::array<std::uint16_t, 4>> joints(all.size());
    std::vector<std::array<float, 4>> weights(all.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      std::copy_n(&all[i].bones[4 * set], 4, joints[i].begin());
      std::copy_n(&all[i].weights[4 * set], 4, weights[i].begin());
    }
    attributes["JOINTS_" + std::to_string(set)] = add_accessor(joints, "VEC4", for_vertices, 5123);
    attributes["WEIGHTS_" + std::to_string(set)] = add_accessor(weights, "VEC4", for_vertices);
  }
}

// Null if the finish has no faces.
GltfWriter::Json GltfWriter::primitive_of(const SkinnedMesh& skin, std::size_t finish,
                                          const MeshOptions& options) {
  const PrimitiveFaces faces{skin, finish};
  if (faces.corners.empty()) {
    return {};
  }
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
  for (const Index vertex : faces.vertices) {
    positions.emplace_back(options.placement * skin.mesh.positions[vertex]);
    normals.emplace_back(options.placement.versor.rotor.coefficients *
                         direction_or(skin.mesh.normals[vertex], unit_y));
  }
  Json attributes{{"POSITION", add_positions(positions)}};
  attributes["NORMAL"] = add_accessor(normals, "VEC3", for_vertices);
  attributes["TEXCOORD_0"] = add_accessor(faces.select(skin.mesh.uvs), "VEC2", for_vertices);
  if (std::vector<glm::vec4> colors = faces.select(skin.mesh.colors); !colors.empty()) {
    std::transform(colors.begin(), colors.end(), colors.begin(),
                   [](auto& each) { return glm::clamp(each, 0.0F, 1.0F); });
    attributes["COLOR_0"] = add_accessor(colors, "VEC4", for_vertices);
  }
  if (options.is_skinned) {
    add_weights(faces.select(skin.weights), attributes);
  }
  Json primitive{{"attributes", attributes},
                 {"indices", add_accessor(faces.corners, "SCALAR", 34963, 5125)},
                 {"material", material_of(skin.finishes[finish])}};
  for (const MorphTarget& target : options.targets) {
    primitive["targets"].push_back(
        {{"POSITION", add_positions(faces.select(target.positions))},
         {"NORMAL", add_accessor(faces.select(target.normals), "VEC3", for_vertices)}});
  }
  return primitive;
}

std::size_t GltfWriter::add_mesh(const std::string& name, const SkinnedMesh& skin,
                                 const MeshOptions& options) {
  Json primitives;
  for (std::size_t finish = 0; finish < skin.finishes.size(); ++finish) {
    if (Json primitive = primitive_of(skin, finish, options); !primitive.is_null()) {
      primitives.push_back(std::move(primitive));
    }
  }
  return add("meshes", {{"name", name}, {"primitives", primitives}});
}

std::string GltfWriter::finish() {
  if (!binary_.empty()) {
    json_["buffers"][0]["byteLength"] = binary_.size();
  }
  std::string text = json_.dump(-1, ' ', false, Json::error_handler_t::replace);
  text.resize((text.size() + 3) / 4 * 4, ' ');
  const auto size = [](std::size_t bytes) {
    if (bytes > std::numeric_limits<std::uint32_t>::max()) {
      throw Unavailable{"a .glb holds at most 4 GiB; export less, or simpler models"};
    }
    return static_cast<std::uint32_t>(bytes);
  };
  if (!binary_.empty()) {
    binary_.insert(0, bytes_of(std::vector{size(binary_.size()), 0x004E4942U}));
  }
  const std::vector header{0x46546C67U, 2U, size(20 + text.size() + binary_.size()),
                           size(text.size()), 0x4E4F534AU};
  return std::move(binary_.insert(0, std::string{bytes_of(header)} + text));
}

}  // namespace prehend
