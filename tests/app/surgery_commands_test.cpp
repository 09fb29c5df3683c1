#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "app/glb_player.hpp"
#include "export/glb_file.hpp"
#include "export/obj_file.hpp"
#include "mesh/primitives.hpp"
#include "props/built_in_rigs.hpp"
#include "support/process.hpp"

namespace prehend {
namespace {

using testing::HasSubstr;

class SurgeryCommand : public testing::Test {
 protected:
  SurgeryCommand() {
    const RiggedModel bar = make_bar();
    const NamedSkin whole{"bar", bar.skin};
    scratch.write("bar.glb", glb_bytes(bar.rig, {&whole, 1}));
  }

  void edit(const std::string& command, const std::filesystem::path& input,
            const std::string& output, Words more) {
    more.insert(more.begin(), {command, input, "-o", scratch / output});
    const Outcome outcome = run_prehend(more);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }

  Scratch scratch;
};

TEST_F(SurgeryCommand, EditsFollowOneAnotherOnAPosedModelWhichGoesOnAnimating) {
  edit("drill", scratch / "bar.glb", "a.glb",
       {"--from", "0,0.1,1", "--to=0,0.1,-1", "--radius", "0.01"});
  edit("tear", scratch / "a.glb", "b.glb",
       {"--blade", "0.1,0.05,0,0.02,0.05,0", "--blade", "0.1,0.15,0,0.02,0.15,0.01", "--blade",
        "0.1,0.3,0,0.02,0.3,0", "--open", "0.003"});
  edit("tear", scratch / "b.glb", "b2.glb",
       {"--blade=-0.1,0.05,0,-0.02,0.05,0", "--blade=-0.1,0.3,0,-0.02,0.3,0", "--gape", "0.004",
        "--animation", "twist", "--time", "1"});
  std::filesystem::rename(scratch / "b2.glb", scratch / "b.glb");
  const Words cut{"--plane", "0,0.22,0.02,0,1,1", "--animation", "bend", "--time", "1"};
  edit("cut", scratch / "b.glb", "c.glb", cut);
  edit("cut", scratch / "b.glb", "c.obj", cut);
  expect_valid(scratch / "c.glb");

  const std::vector<Mesh> pieces = meshes_of(scratch / "c.obj");
  ASSERT_EQ(pieces.size(), 2U);
  Mesh both;
  for (const Mesh& piece : pieces) {
    EXPECT_TRUE(is_closed(piece));
    Bounds heights;
    for (const Vec3& position : piece.positions) {
      heights.add(Vec3{position.y + position.z - 0.24});
    }
    EXPECT_NEAR(std::min(-heights.low.x, heights.high.x), 0.0, 2e-6);
    append(both, piece);
  }
  for (const char* file : {"b.glb", "c.glb"}) {
    edit("skin", scratch / file, "posed.obj", {"--animation", "bend", "--time", "1"});
    EXPECT_NEAR(mass_properties(meshes_of(scratch / "posed.obj").at(0)).volume /
                    mass_properties(both).volume,
                1.0, 1e-4);
  }
}

TEST_F(SurgeryCommand, EverySharedRigIsWrittenAsValidGltf) {
  SKIP_WITHOUT_DATA();
  std::vector<std::filesystem::path> files = models_in("rigged");
  files.push_back(data_path("objects/mug/textured.obj"));
  for (const std::filesystem::path& file : files) {
    SCOPED_TRACE(file);
    edit("skin", file, "rest.obj", {});
    const Vec3 middle = bounds_of(meshes_of(scratch / "rest.obj").at(0).positions).centre();
    edit("cut", file, "cut.glb",
         {"--plane=" + std::to_string(middle.x) + "," + std::to_string(middle.y) + "," +
          std::to_string(middle.z) + ",0.2,1,0.1"});
    expect_valid(scratch / "cut.glb");
  }
}

TEST_F(SurgeryCommand, AnUntidyModelIsCutAndWhatIsDoubtfulIsSaid) {
  // Two tetrahedra with a face in common, and one face twice.
  const std::filesystem::path model = scratch.write(
      "twins.obj",
      "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv -1 0 0\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"
      "f 1 5 3\nf 1 4 5\nf 1 3 4\nf 5 4 3\nf 2 3 4\n");
  const Outcome outcome =
      run_prehend({"cut", model, "--plane=0,0.5,0,0,1,0", "-o", scratch / "out.obj"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("warning: faces that repeat another"));
  const std::vector<Mesh> pieces = meshes_of(scratch / "out.obj");
  ASSERT_EQ(pieces.size(), 2U);
  EXPECT_TRUE(is_closed(pieces[0]) && is_closed(pieces[1]));
  EXPECT_NEAR(mass_properties(pieces[0]).volume, 7.0 / 24.0, 1e-9);
  EXPECT_NEAR(mass_properties(pieces[1]).volume, 1.0 / 24.0, 1e-9);
}

TEST_F(SurgeryCommand, AnEditThatCannotBeMadeSaysWhyAndLeavesTheOutput) {
  scratch.write("out.obj", "as it was");
  for (const auto& [words, status, cause] : std::vector<std::tuple<Words, int, std::string>>{
           {{"cut", "--plane", "0,0.4,0,0,1,0"},
            1,
            "lies between -0.035,0,-0.035 and 0.035,0.4,0.035"},
           {{"cut", "--plane", "0,0,0,0,0,0"}, 2, "normal is zero"},
           {{"cut", "--plane", "0,0,0,nan,1,0"}, 2, "is not PX,PY,PZ,NX,NY,NZ"},
           {{"tear", "--blade", "0,0,0,1,1,1"}, 2, "at least twice"},
           {{"tear", "--blade=1,0,0,1,1,0", "--blade=1,0,1,1,1,1", "--gape=0.01"},
            1,
            "does not meet"},
           {{"tear", "--blade=1,0,0,1,1,0", "--blade=1,0,1,1,1,1", "--gape=0"},
            2,
            "--gape must be from 4e-05 to 0.4"},
           {{"tear", "--blade=1,0,0,1,1,0", "--blade=1,0,1,1,1,1", "--gape=0.01", "--open=0.01"},
            2,
            "excludes"},
           {{"drill", "--from", "1,1,1", "--to", "2,2,2", "--radius", "0.01"}, 1, "does not meet"},
           {{"drill", "--from", "0,1,0", "--to", "0,-1,0", "--radius", "1"},
            1,
            "nothing of the model"},
           {{"drill", "--from", "0,1,0", "--to", "0,-1,0", "--radius", "0"},
            2,
            "--radius must be at least"}}) {
    Words all = words;
    all.insert(all.end(), {scratch / "bar.glb", "-o", scratch / "out.obj"});
    const Outcome outcome = run_prehend(all);
    EXPECT_EQ(outcome.status, status);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
  EXPECT_EQ(contents_of(scratch / "out.obj"), "as it was");
}

}  // namespace
}  // namespace prehend
