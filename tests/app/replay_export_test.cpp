#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "app/glb_player.hpp"
#include "export/obj_file.hpp"
#include "hand/kinematics.hpp"
#include "io/recording.hpp"
#include "mesh/primitives.hpp"
#include "mesh/surface_index.hpp"
#include "support/process.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

class ExportedReplay : public testing::Test {
 protected:
  /// A frame of a right hand that stands upright beside the origin.
  static std::string hand_at(double time, double height, double curl) {
    return recording_line({time, {{}, curled(upright_wrist(Side::right, unit_y * height), curl)}});
  }

  /// Runs the frames in a scene with a table and those objects, and writes the trace and `output`.
  void replay(const std::string& objects, const std::string& frames, const std::string& output,
              Words more = {}) {
    const std::string table =
        "[[object]]\nname = 'table'\nbox = [1, 0.04, 1]\nposition = [0, -0.02, 0]\nmotion = "
        "'fixed'\n";
    more.insert(more.begin(), {"replay", scratch.write("in.jsonl", recording_header() + frames),
                               "--scene", scratch.write("scene.toml", table + objects), "--trace",
                               scratch / "trace", "--contacts", "--export", scratch / output});
    const Outcome outcome = run_prehend(more);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.err, "");
  }

  /// Each name with its pose, as the export calls it.
  static std::map<std::string, Pose> poses_in(const nlohmann::json& frame) {
    std::map<std::string, Pose> poses;
    for (const auto& [key, prefix] : {std::pair{"objects", ""}, {"avatar", "avatar_"}}) {
      const nlohmann::json named = frame.value(key, nlohmann::json::object());
      for (const auto& item : named.items()) {
        poses[prefix + item.key()] = pose_in(item.value());
      }
    }
    for (const std::string side : {"left", "right"}) {
      for (std::size_t joint = 0; frame.contains(side) && joint < hand_joint_count; ++joint) {
        poses[side + "_" + std::string{joint_names[joint]}] = pose_in(frame[side]["joints"][joint]);
      }
    }
    return poses;
  }

  /// At every step, and at points 10 cm along each axis, so that a wrong turn counts too.
  void expect_trace_in(GlbPlayer& player) const {
    const std::vector<nlohmann::json> frames = frames_of(scratch / "trace");
    const double start = frames.front()["t"];
    EXPECT_NEAR(player.duration(), frames.back()["t"].get<double>() - start, 1e-4);
    double worst = 0.0;
    for (const nlohmann::json& frame : frames) {
      player.seek(frame["t"].get<double>() - start);
      for (const auto& [name, pose] : poses_in(frame)) {
        const std::vector<const aiNode*> nodes = player.shown(name);
        ASSERT_EQ(nodes.size(), 1U) << name << " at " << frame["t"];
        const glm::dmat4 world = player.world_of(*nodes.front());
        for (int axis = 0; axis < 3; ++axis) {
          worst = std::max(worst, glm::distance(Vec3{world[3] + 0.1 * glm::normalize(world[axis])},
                                                pose * Mat3{0.1}[axis]));
        }
      }
    }
    EXPECT_LT(worst, 0.01 * millimetre);
  }

  /// The farthest that a vertex of either is from the other's surface.
  static double distance_between(const Mesh& a, const Mesh& b) {
    double worst = 0.0;
    for (const auto& [from, to] : {std::pair{&a, &b}, {&b, &a}}) {
      const SurfaceIndex index{*to};
      for (const Vec3& position : from->positions) {
        worst = std::max(worst, index.nearest(position, 0).distance);
      }
    }
    return worst;
  }

  static Mesh surface_in(const GlbPlayer& player, const std::string& name) {
    return player.surface_of(*player.shown(name).at(0));
  }

  Scratch scratch;
  std::string can =
      "[[object]]\nname = 'can'\ncylinder = [0.03, 0.12]\nposition = [-0.052, 0.06, "
      "-0.085]\npattern = 'label'\n";
  std::string closing =
      hand_at(10.0, 0.06, 0.0) + hand_at(10.6, 0.06, 1.0) + hand_at(10.8, 0.06, 1.0);
  std::string lift = closing + hand_at(11.4, 0.2, 1.0);
};

TEST_F(ExportedReplay, ALiftIsValidAndMatchesTheTraceAndTheDrawnHand) {
  replay(can, lift, "last.obj");
  replay(can, lift, "all.glb");
  expect_valid(scratch / "all.glb");
  GlbPlayer player{scratch / "all.glb"};
  expect_trace_in(player);
  const std::vector<Mesh> drawn = meshes_of(scratch / "last.obj");
  EXPECT_GT(bounds_of(drawn.at(1).positions).low.y, 0.1);
  EXPECT_LT(distance_between(surface_in(player, "can"), drawn.at(1)), 0.01 * millimetre);
  // glTF blends its bones linearly, which thins a bent knuckle.
  EXPECT_LT(distance_between(surface_in(player, "hand_right"), drawn.at(2)), 3.0 * millimetre);
}

TEST_F(ExportedReplay, ThingsComeAndGoWithTheChangesAndTheAvatarIsSkinned) {
  scratch.write("brick.obj", obj_text(std::vector{NamedMesh{"b", box_mesh(Vec3{0.04})}}));
  const std::string frames =
      hand_at(0.0, 0.06, 0.0) + hand_at(0.1, 0.06, 0.2) +
      R"({"t":0.2,"changes":[{"do":"add model","file":{"path":"brick.obj"},"name":"a \"brick\"","position":[0.2,0.3,0]}]}
{"t":0.4,"changes":[{"do":"reset"}],"left":{"wrist":[-0.2,0.3,0,0,0,0,1],"curl":[0,1,0,1,0]}}
{"t":0.6,"changes":[{"do":"remove","object":"can"},{"do":"avatar","shown":true}],"left":{"wrist":[-0.2,0.9,0,0,0,0,1],"curl":[1,1,0,1,0]}}
{"t":0.8,"left":{"wrist":[-0.2,1.0,0,0,0,0,1],"curl":[1,1,0,1,0]}}
)";
  replay(can, frames, "last.obj");
  replay(can, frames, "all.glb");
  expect_valid(scratch / "all.glb");
  GlbPlayer player{scratch / "all.glb"};
  expect_trace_in(player);
  EXPECT_LT(distance_between(surface_in(player, "avatar"), meshes_of(scratch / "last.obj").back()),
            0.01);
  for (const auto& [name, time] : {std::pair{"can", 0.6},
                                   {"a \"brick\"", 0.19},
                                   {"left_wrist", 0.3},
                                   {"right_wrist", 0.5},
                                   {"avatar_head", 0.59}}) {
    player.seek(time);
    EXPECT_THAT(player.shown(name), testing::IsEmpty()) << name;
  }
}

TEST_F(ExportedReplay, ASoftThingIsAsDeformedAllAlong) {
  const std::string foam = can + "young = 20e3\nmass = 0.05\nelements = 100\n";
  replay(foam, lift, "all.glb");
  expect_valid(scratch / "all.glb");
  GlbPlayer player{scratch / "all.glb"};
  for (const auto& [frames, seconds] : {std::pair{closing, 0.8}, {lift, 1.4}}) {
    replay(foam, frames, "last.obj");
    player.seek(seconds);
    const Mesh drawn = meshes_of(scratch / "last.obj").at(1);
    EXPECT_LT(distance_between(surface_in(player, "can"), drawn), 1.0 * millimetre);
    Mesh rigid = cylinder_mesh(0.03, 0.12);
    move_mesh(rigid, player.world_of(*player.shown("can").at(0)));
    EXPECT_GT(distance_between(rigid, drawn), 4.0 * millimetre);
  }
}

TEST_F(ExportedReplay, WhatIsCutPartsInItAndACharacterBends) {
  const std::string objects = R"([[object]]
    name = "loaf"
    box = [0.1, 0.04, 0.05]
    position = [0, 0.02, 0]
    [[object]]
    name = "bar"
    model = "bar"
    motion = "fixed"
    animation = "bend"
    position = [0.4, 0, 0]
    [[object]]
    box = [0.002, 0.02, 0.3]
    position = [0.01, 0.06, 0]
    motion = "kinematic"
    velocity = [0, -0.1, 0]
    tool = { type = "blade", handle = [0, -0.01, 0.15], tip = [0, -0.01, -0.15] })";
  replay(objects, "{\"t\":0}\n{\"t\":1.2}\n", "last.obj");
  replay(objects, "{\"t\":0}\n{\"t\":1.2}\n", "all.glb");
  expect_valid(scratch / "all.glb");
  GlbPlayer player{scratch / "all.glb"};
  EXPECT_NEAR(bounds_of(surface_in(player, "loaf").positions).size().x, 0.1, 1e-6);
  const Mesh straight = surface_in(player, "bar");
  expect_trace_in(player);
  const std::vector<Mesh> drawn = meshes_of(scratch / "last.obj");
  for (const auto& [name, place] : {std::pair{"loaf", 1}, {"bar", 2}, {"loaf_2", 4}}) {
    EXPECT_LT(distance_between(surface_in(player, name), drawn.at(place)), 1.0 * millimetre)
        << name;
  }
  EXPECT_GT(distance_between(straight, drawn.at(2)), 0.01);
}

TEST_F(ExportedReplay, ItsColoursAreWhereTheTraceHasContactsAndAreLighterWhereThoseAreHarder) {
  replay(can, lift, "all.glb");
  GlbPlayer player{scratch / "all.glb"};
  const Mesh marked = surface_in(player, "can");
  const std::vector<nlohmann::json> frames = frames_of(scratch / "trace");
  std::vector<std::pair<Vec3, double>> presses;
  for (const nlohmann::json& frame : frames) {
    const Pose back =
        pose_in(frames.front()["objects"]["can"]) * inverse(pose_in(frame["objects"]["can"]));
    for (const nlohmann::json& contact : frame["right"]["contacts"]) {
      if (contact["object"] == "can") {
        presses.emplace_back(
            back * position_in(contact["point"]),
            glm::dot(position_in(contact["force"]), position_in(contact["normal"])));
      }
    }
  }
  std::map<float, float> lightness_by_force;
  Mesh marks;
  for (std::size_t i = 0; i < marked.positions.size(); ++i) {
    if (const glm::vec4& color = marked.colors[i]; color != glm::vec4{1.0F}) {
      lightness_by_force[marked.uvs[i].x] = glm::dot(color, {0.2126F, 0.7152F, 0.0722F, 0.0F});
      marks.positions.push_back(marked.positions[i]);
      marks.uvs.push_back(marked.uvs[i]);
      ASSERT_TRUE(std::any_of(presses.begin(), presses.end(), [&](auto& press) {
        return glm::distance(press.first, marked.positions[i]) < 8.5 * millimetre;
      }));
    }
  }
  ASSERT_GT(lightness_by_force.size(), 100U);
  EXPECT_TRUE(std::is_sorted(lightness_by_force.begin(), lightness_by_force.end(),
                             [](auto& a, auto& b) { return a.second < b.second - 1e-5F; }));
  EXPECT_GT(lightness_by_force.rbegin()->second, 10.0F * lightness_by_force.begin()->second);
  for (const auto& [point, force] : presses) {
    double shown = 0.0;
    for (std::size_t i = 0; i < marks.positions.size(); ++i) {
      shown = glm::distance(point, marks.positions[i]) < 3.0 * millimetre
                  ? std::max<double>(shown, marks.uvs[i].x)
                  : shown;
    }
    ASSERT_GT(shown + 0.03, 0.85 * force);
  }

  replay(can, lift, "plain.glb", {"--no-contact-map"});
  EXPECT_THAT(surface_in(GlbPlayer{scratch / "plain.glb"}, "can").colors,
              testing::Each(glm::vec4{1.0F}));
}

TEST_F(ExportedReplay, OneOfNothingIsValidAndAFailureLeavesTheOldFile) {
  const std::string empty = scratch.write("empty.jsonl", recording_header() + "{\"t\":0}\n");
  ASSERT_EQ(run_prehend({"replay", empty, "--export", scratch / "out.glb"}).status, 0);
  expect_valid(scratch / "out.glb");
  const std::string before = contents_of(scratch / "out.glb");
  EXPECT_EQ(run_prehend({"replay", scratch.write("bad.jsonl", recording_header() + lift + "{}\n"),
                         "--export", scratch / "out.glb"})
                .status,
            2);
  EXPECT_EQ(contents_of(scratch / "out.glb"), before);
}

}  // namespace
}  // namespace prehend
