#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "rig/rig.hpp"

namespace prehend {

/// What is added to each vertex, at a weight of 1.
struct MorphTarget {
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
};

/// Gathers a glTF document and its one buffer. Each `add…` returns the new entry's place.
class GltfWriter {
 public:
  using Json = nlohmann::json;

  struct MeshOptions {
    bool is_skinned = false;
    Transform placement{};
    std::span<const MorphTarget> targets;
  };

  [[nodiscard]] Json& node(std::size_t number) { return json_["nodes"][number]; }
  /// Under that node, or else at the top of the scene.
  std::size_t add_node(const std::string& name, std::optional<std::size_t> parent,
                       const LocalPose& rest = {});
  /// With a primitive for each finish. It must have a face.
  std::size_t add_mesh(const std::string& name, const SkinnedMesh& skin,
                       const MeshOptions& options);
  std::size_t add_skin(std::span<const std::size_t> joints,
                       const std::vector<glm::mat4>& inverse_binds);

  /// The channels that follow are this animation's. One that gets none is left out.
  void begin_animation(const std::string& name, Json extras = {});
  void add_channel(const Channel& channel);
  /// `weights` has one for each of the node's morph targets, at each time.
  void add_weights_channel(std::size_t node, std::span<const double> times,
                           const std::vector<float>& weights);

  /// As a .glb. Throws `Unavailable` if it is past that format's size.
  std::string finish();

 private:
  std::size_t add(const char* list, Json entry);
  /// Of an entry that the list may already have.
  std::size_t add_once(const char* list, const Json& entry);
  std::size_t add_view(std::string_view bytes, int target = 0);
  template <typename Element>
  std::size_t add_accessor(const std::vector<Element>& elements, const char* type, int target = 0,
                           int component = 5126);
  std::size_t add_positions(const std::vector<glm::vec3>& positions);
  void add_sampled(const Json& target, std::span<const double> times, std::size_t values,
                   Channel::Curve curve);
  void extend(Json& owner, const char* extension, Json content);
  Json reference_to(const TextureMap& map);
  void add_maps(const Maps& maps, Json& material);
  std::size_t material_of(const Finish& finish);
  void add_weights(std::span<const VertexWeights> all, Json& attributes);
  Json primitive_of(const SkinnedMesh& skin, std::size_t finish, const MeshOptions& options);

  Json json_{{"asset", {{"version", "2.0"}, {"generator", "Prehend"}}},
             {"scene", 0},
             {"scenes", Json::array({Json::object()})}};
  std::string binary_;
  std::map<std::shared_ptr<const Image>, std::size_t> images_;
  std::map<std::vector<float>, std::size_t> key_times_;
  /// Until it has a channel.
  Json next_animation_;
};

}  // namespace prehend
