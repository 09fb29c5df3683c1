#include "export/replay_file.hpp"

#include <fmt/format.h>

#include "avatar/proportions.hpp"
#include "export/object_track.hpp"
#include "export/skeleton_track.hpp"
#include "hand/kinematics.hpp"

namespace prehend {

/// A hand's joints are OpenXR's. The bones' come first, since the skin's weights refer to those.
class HandTrack {
 public:
  explicit HandTrack(Side side) : side_{side}, skeleton_{joints_of(side)} {}

  void add(std::size_t step, const Anatomy& anatomy, const HandPose& pose) {
    skeleton_.add(step, poses_of(anatomy, forward_kinematics(anatomy, pose)), 1.0);
    run_ = anatomy == last_ ? run_ + 1 : 1;
    last_ = anatomy;
    if (run_ >= longest_run_) {
      longest_run_ = run_;
      usual_ = anatomy;
    }
  }

  void write(GltfWriter& writer, std::size_t steps, HandLook look) const {
    HandSkin skin = make_drawn_skin(usual_, {look, false});
    skin.mesh.colors.resize(skin.paint.size(), glm::vec4{1.0F});
    for (std::size_t vertex = 0; vertex < skin.paint.size(); ++vertex) {
      skin.mesh.colors[vertex] *= glm::vec4{skin.paint[vertex].color, 1.0F};
    }
    skeleton_.write(writer, steps, fmt::format("hand_{}", name_of(side_)), skin,
                    poses_of(usual_, {skin.bind}));
  }

 private:
  /// Each one's place in OpenXR's list, and its parent's bone.
  static std::vector<std::pair<std::size_t, std::optional<Bone>>> layout() {
    std::vector<std::pair<std::size_t, std::optional<Bone>>> joints{{wrist_joint, std::nullopt}};
    for (Bone bone = 1; bone < bone_count; ++bone) {
      joints.emplace_back(joint_of(bone), is_phalanx(bone) ? bone - 1 : wrist_bone);
    }
    for (const Digit digit : all_digits) {
      joints.emplace_back(tip_joint_of(digit), distal_of(digit));
    }
    joints.emplace_back(palm_joint, wrist_bone);
    return joints;
  }

  static std::vector<SkeletonTrack::Joint> joints_of(Side side) {
    std::vector<SkeletonTrack::Joint> joints;
    for (const auto& [joint, parent] : layout()) {
      joints.push_back({fmt::format("{}_{}", name_of(side), joint_names[joint]), parent});
    }
    return joints;
  }

  static std::vector<Pose> poses_of(const Anatomy& anatomy, const Skeleton& skeleton) {
    const std::array<Pose, hand_joint_count> all = openxr_joints(anatomy, skeleton);
    std::vector<Pose> poses;
    for (const auto& [joint, parent] : layout()) {
      poses.push_back(all[joint]);
    }
    return poses;
  }

  Side side_;
  SkeletonTrack skeleton_;
  /// Tracking may measure the hand anew. The skin is for the size that it kept longest.
  Anatomy usual_;
  Anatomy last_;
  std::size_t run_ = 0;
  std::size_t longest_run_ = 0;
};

namespace {

std::vector<SkeletonTrack::Joint> avatar_skeleton() {
  std::vector<SkeletonTrack::Joint> joints;
  for (std::size_t bone = 0; bone < body_joint_names.size(); ++bone) {
    const std::size_t parent = bone % 3 == 0 ? trunk_bone : bone - 1;
    joints.push_back({fmt::format("avatar_{}", body_joint_names[bone]),
                      bone == trunk_bone ? std::nullopt : std::optional{parent}});
  }
  return joints;
}

}  // namespace

struct ReplayExport::State {
  /// An id may be given again once a run has gone back to a moment; a model is not.
  using ObjectKey = std::tuple<std::optional<std::size_t>, std::string, const Model*>;

  Options options;
  std::size_t steps = 0;
  double first_time = 0.0;
  std::vector<ObjectTrack> objects;
  std::map<ObjectKey, std::size_t> places;
  PerSide<std::optional<HandTrack>> hands{};
  std::vector<std::pair<std::shared_ptr<const AvatarModel>, SkeletonTrack>> avatars;

  void add_objects(const Simulation& simulation, std::optional<std::size_t> scene) {
    for (const ObjectId id : simulation.objects()) {
      const SceneObject& object = simulation.object(id);
      const auto* model = std::get_if<std::shared_ptr<const Model>>(&object.shape);
      const auto [place, is_new] = places.try_emplace(
          {scene, object.name, model != nullptr ? model->get() : nullptr}, objects.size());
      (is_new ? objects.emplace_back(object) : objects[place->second]).add(steps, simulation, id);
    }
  }

  void add_avatar(const Simulation& simulation) {
    const std::shared_ptr<const AvatarModel>& model = simulation.scene().avatar;
    const auto known = std::find_if(avatars.begin(), avatars.end(),
                                    [&](auto& each) { return each.first == model; });
    std::vector<Pose> poses;
    for (const AvatarJoint& joint : simulation.avatar_joints()) {
      poses.push_back(joint.pose);
    }
    (known != avatars.end() ? *known : avatars.emplace_back(model, avatar_skeleton()))
        .second.add(steps, poses, simulation.avatar_scale());
  }
};

ReplayExport::ReplayExport(const Options& options)
    : state_{std::make_unique<State>(State{options})} {}
ReplayExport::~ReplayExport() = default;

void ReplayExport::add(double time, const Simulation& simulation,
                       std::optional<std::size_t> scene) {
  State& state = *state_;
  state.first_time = state.steps == 0 ? time : state.first_time;
  state.add_objects(simulation, scene);
  for (const Side side : both_sides) {
    if (const std::optional<DrawnHand> hand = simulation.drawn_hand(side)) {
      (state.hands[side] ? *state.hands[side] : state.hands[side].emplace(side))
          .add(state.steps, simulation.anatomy(side), pose_of(hand->displayed));
    }
  }
  if (simulation.scene().avatar) {
    state.add_avatar(simulation);
  }
  ++state.steps;
}

std::string ReplayExport::glb_bytes() const {
  const State& state = *state_;
  GltfWriter writer;
  writer.begin_animation("replay", {{"first_t", state.first_time}});
  for (const Side side : both_sides) {
    if (state.hands[side]) {
      state.hands[side]->write(writer, state.steps, state.options.hand_look);
    }
  }
  for (const auto& [model, skeleton] : state.avatars) {
    skeleton.write(writer, state.steps, "avatar", *model->skin, model->bind);
  }
  SharedLooks looks;
  for (const ObjectTrack& object : state.objects) {
    object.write(writer, looks, state.steps, state.options.with_contact_map);
  }
  return writer.finish();
}

}  // namespace prehend
