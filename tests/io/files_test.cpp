#include <gmock/gmock.h>

#include "export/obj_file.hpp"
#include "files/output_file.hpp"
#include "import/piece_cache.hpp"
#include "io/recording.hpp"
#include "io/scene_file.hpp"
#include "io/settings_file.hpp"
#include "io/table_scene.hpp"
#include "mesh/primitives.hpp"
#include "prehend/recording.hpp"
#include "scene/shapes.hpp"
#include "scene/tunables.hpp"
#include "simulation/body_maker.hpp"
#include "support/coverage.hpp"
#include "support/files.hpp"
#include "support/hollow_shapes.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string box_obj(const Vec3& size) {
  return obj_text(std::vector{NamedMesh{"box", weld(box_mesh(size))}});
}

TEST(SceneFile, ReadsEveryKeyAndNeverRecentresAModel) {
  Scratch scratch;
  Mesh box = weld(box_mesh({1.0, 2.0, 4.0}));
  for (Vec3& position : box.positions) {
    position += Vec3{0.0, 10.0, 2.0};
  }
  scratch.write("my box.obj", obj_text(std::vector{NamedMesh{"box", box}}));
  const Scene scene = load_scene(scratch.write("scene.toml", R"(
    gravity = [0, -1.62, 0]
    hand = { length = 0.17, breadth = 0.08 }
    [[object]]
    name = "box"
    mesh = "my box.obj"
    up = "z"
    scale = 0.01
    position = [1, 2, 3]
    rotation = [0, 1, 0, 0]
    Material = "Metal"
    friction = 0.25
    temperature = 70
    fragile = true
    tasks = ["drink", "move"])"));
  EXPECT_EQ(scene.gravity.y, -1.62);
  EXPECT_EQ(scene.hand.value().breadth, 0.08);
  const SceneObject& object = scene.objects.at(0);
  EXPECT_EQ(object.pose, (Pose{{1, 2, 3}, {0, 0, 1, 0}}));
  EXPECT_TRUE(object.fragile && object.temperature == 70.0 && object.friction == 0.25);
  EXPECT_THAT(object.tasks, testing::ElementsAre("drink", "move"));
  const BodyDefinition body = BodyMaker{}.make(object);
  EXPECT_LT(glm::distance(body.solid.centre, Vec3{0.0, 0.02, -0.1}), 1e-9);
  EXPECT_NEAR(body.mass.value(), 8e-6 * 7800.0, 1e-9);
}

TEST(SceneFile, AKinematicObjectMovesAsItsKeysSay) {
  Scratch scratch;
  Simulation simulation{load_scene(scratch.write("scene.toml", R"(
    [[object]]
    box = [1, 0.1, 1]
    motion = "kinematic"
    velocity = [0.5, 0, 0]
    spin = [0, 90, 0])"))};
  for (int step = 0; step < 90; ++step) {
    simulation.step();
  }
  EXPECT_LT(glm::distance(simulation.object_pose(0) * unit_x, Vec3{0.5, 0.0, -1.0}), 1e-9);
}

TEST(SceneFile, AnAnimationIsChosenByItsNameOrItsNumber) {
  Scratch scratch;
  const auto chosen = [&](const std::string& value) {
    const Simulation simulation{
        load_scene(scratch.write("scene.toml", "[[object]]\nmodel = 'bar'\nanimation = " + value))};
    const CharacterState state = simulation.character(0).value();
    return state.animations.at(state.playing.animation.value()).name;
  };
  EXPECT_EQ(chosen("'Twist'"), "twist");
  EXPECT_EQ(chosen("1"), chosen("'1'"));
  EXPECT_NE(chosen("1"), chosen("0"));
  EXPECT_THAT([&] { chosen("0.5"); }, ThrowsMessage<InputError>(HasSubstr("no animation '0.5'")));
}

TEST(SceneFile, AFaultGetsItsFileLineAndCause) {
  Scratch scratch;
  for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
           {"frition = 1", "did you mean 'friction'"},
           {"mass = -1", "'mass' has -1"},
           {"mass = nan", "'mass' has nan"},
           {"mass = 0,5", "decimals with a point"},
           {"mass = '1 kg'", "one number"},
           {"position = [0, 1]", "3 numbers"},
           {"rotation = [0, 0, 0, 0]", "has length 0"},
           {"material = 'woood'", "did you mean 'wood'"},
           {"motion = 'driven'", "simulated, fixed"},
           {"velocity = [0, 101, 0]", "100"},
           {"spin = [1, 2]", "3 numbers"},
           {"up = 'z'", "only for a mesh"}}) {
    const fs::path file = scratch.write("bad.toml", "[[object]]\nsphere = 0.1\n" + line);
    EXPECT_THAT(
        [&] { static_cast<void>(load_scene(file)); },
        ThrowsMessage<InputError>(testing::AllOf(HasSubstr("bad.toml:3: "), HasSubstr(cause))));
  }
  EXPECT_THAT(
      [&] {
        static_cast<void>(load_scene(scratch.write("a.toml", "[[object]]\nmesh = 'no.obj'")));
      },
      ThrowsMessage<InputError>(testing::ContainsRegex("a.toml:2: .*no.obj: cannot be read")));
  EXPECT_THAT([&] { static_cast<void>(load_scene(scratch.write("a.toml", "version = 2"))); },
              ThrowsMessage<InputError>(HasSubstr("version 2 is not known")));
}

TEST(TextFile, ReadsWhatWindowsSaves) {
  Scratch scratch;
  const std::u16string text = u"\uFEFFé\r\n\r\n😀 x\r";
  std::string little;
  std::string big;
  for (const char16_t unit : text) {
    little += {static_cast<char>(unit & 0xFFU), static_cast<char>(unit >> 8U)};
    big += {static_cast<char>(unit >> 8U), static_cast<char>(unit & 0xFFU)};
  }
  for (const std::string& bytes : {little, big, std::string{"\uFEFFé\r\n\r\n😀 x"}}) {
    EXPECT_EQ(read_text(scratch.write("text", bytes)), "é\n\n😀 x\n");
  }
}

TEST(Recording, ReadsBackToTheBit) {
  Random random{1};
  InputFrame frame{0.1 + 0.2, {}, random.pose()};
  frame.hands.left = HandInput::from_curl(random.pose(), {-0.0, 1.0 / 3.0, 1, 0, 1e-9});
  frame.hands.right = HandInput::from_angles(random.pose(), {random.between(-9, 9)});
  Scratch scratch;
  RecordingReader reader{scratch.write("r.jsonl", recording_header() + recording_line(frame))};
  const InputFrame read = reader.next().value();
  EXPECT_EQ(read.time, frame.time);
  EXPECT_EQ(read.head, frame.head);
  EXPECT_EQ(std::get<CurlInput>(read.hands.left->form).curls[1], 1.0 / 3.0);
  EXPECT_EQ(recording_line(read), recording_line(frame));
  EXPECT_FALSE(reader.next());
}

TEST(Recording, AFaultGetsItsFileLineAndCause) {
  Scratch scratch;
  for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
           {R"({"t":0.5})", "time runs backwards"},
           {R"({"t":1e6})", "24 hours"},
           {R"({"right":null})", "needs 't'"},
           {R"({"t":2,"rigth":{}})", "did you mean 'right'"},
           {R"({"t":2,"left":{"curl":[0,0,0,0,0]}})", "'wrist'"},
           {R"({"t":2,"left":{"wrist":[0,0,0,0,0,0,1],"curl":[0,0]}})", "5 numbers, but has 2"},
           {R"({"t":2,"left":{"wrist":[0,0,0,0,0,0,1],"curl":[0,0,0,0,50]}})", "between 0 and 1"},
           {R"({"t":2,"left":{"wrist":[0,0,0,0,0,0,0],"curl":[0,0,0,0,0]}})", "has length 0"},
           {"{\"t\":2,\"left\":{\"wri\n", "one whole frame"}}) {
    RecordingReader reader{scratch.write("bad.jsonl", recording_header() + "{\"t\":1}\n" + line)};
    reader.next();
    EXPECT_THAT([&] { reader.next(); }, ThrowsMessage<InputError>(testing::AllOf(
                                            HasSubstr("bad.jsonl:3: "), HasSubstr(cause))));
  }
}

TEST(Playback, ResamplesAnyRateToNinetyASecond) {
  Scratch scratch;
  Playback playback{scratch.write(
      "r.jsonl", recording_header() + recording_line({5.0, {{}, curled({Vec3{0.0}}, 0.0)}}) +
                     recording_line({6.0, {{}, curled({unit_x * 0.9}, 0.9)}}))};
  for (int step = 0; step <= 90; ++step) {
    const InputFrame frame = playback.next().value();
    EXPECT_NEAR(frame.time, 5.0 + step / 90.0, 1e-12);
    EXPECT_NEAR(std::get<CurlInput>(frame.hands.right->form).wrist.position.x, step / 100.0, 1e-12);
  }
  EXPECT_FALSE(playback.next());
}

TEST(Settings, EveryValueSurvivesSaving) {
  Settings settings;
  for (const Tunable& each : tunables_of(settings.simulation)) {
    *each.value = glm::mix(each.least, each.most, 1.0 / 3.0);
  }
  settings.simulation.materials.between(Material::stone, Material::skin) = {1.25, 0.75};
  settings.preferences = {.show_contacts = true,
                          .show_contact_map = true,
                          .show_pieces = true,
                          .show_hint = false,
                          .antialias = false,
                          .reach = false};
  Scratch scratch;
  save_settings(scratch / "new/settings.toml", settings);
  Settings loaded = load_settings(scratch / "new/settings.toml");
  for (const Tunable& each : tunables_of(loaded.simulation)) {
    EXPECT_EQ(*each.value, glm::mix(each.least, each.most, 1.0 / 3.0)) << each.key;
  }
  EXPECT_EQ(loaded.simulation.materials.between(Material::skin, Material::stone).friction, 1.25);
  EXPECT_TRUE(loaded.preferences.show_pieces && !loaded.preferences.reach);
  EXPECT_TRUE(loaded.preferences.show_contact_map);
}

TEST(Settings, PosesAndTheirCommandsSurviveSavingWhateverTheirNames) {
  const std::string name = "a \"claw\"\\ ✌ [x]";
  Settings settings;
  settings.simulation.poses = {{name, {10.5, -3.0, 1.0 / 3.0}}};
  settings.preferences.bindings = {{name, Command::teleport}, {"victory", Command::reset}};
  Scratch scratch;
  save_settings(scratch / "settings.toml", settings);
  const Settings loaded = load_settings(scratch / "settings.toml");
  ASSERT_EQ(loaded.simulation.poses.size(), 1U);
  EXPECT_EQ(loaded.simulation.poses[0].name, name);
  EXPECT_EQ(loaded.simulation.poses[0].angles, settings.simulation.poses[0].angles);
  EXPECT_EQ(loaded.preferences.bindings, settings.preferences.bindings);
}

TEST(OutputFile, LeavesTheOldFileUntilItIsCommitted) {
  Scratch scratch;
  const fs::path file = scratch.write("kept", "old");
  OutputFile{file}.write("abandoned");
  EXPECT_EQ(contents_of(file), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator{scratch / ""}, {}), 1);
}

TEST(PieceCache, SparesTheWorkAndRebuildsADamagedEntry) {
  Scratch scratch;
  const fs::path model = scratch.write("box.obj", box_obj(Vec3{0.1}));
  const auto decomposes = [&] {
    bool did = false;
    const auto made = finish_model(import_model(model, {}, {}), "box", scratch / "cache",
                                   {[&](std::string_view, double) { did = true; }});
    EXPECT_EQ(made->pieces.at(0).vertices.size(), 8U);
    return did;
  };
  EXPECT_TRUE(decomposes());
  EXPECT_FALSE(decomposes());
  fs::resize_file(
      fs::directory_iterator { scratch / "cache" } -> path(), 64);
  EXPECT_TRUE(decomposes());
  EXPECT_FALSE(decomposes());
}

TEST(PieceCache, AnEntryOfAnEarlierRevisionIsNotUsed) {
  Scratch scratch;
  const Mesh box = surface_of(import_model(scratch.write("box.obj", box_obj(Vec3{0.1})), {}, {}));
  cached_decomposition(box, "box", scratch / "cache", {});
  const fs::path entry = fs::directory_iterator {
    scratch / "cache"
    } -> path();
  const std::string hash = entry.filename().string().substr(0, 16);
  fs::rename(entry, entry.parent_path() / (hash + "-2.pieces"));
  bool decomposes = false;
  cached_decomposition(box, "box", scratch / "cache",
                       {[&](std::string_view, double) { decomposes = true; }});
  EXPECT_TRUE(decomposes);
}

TEST(PieceCache, WarnsWithTheErrorEachTimeThatTheLimitStoppedItShort) {
  // Dice 6 mm apart, and more of them than there may be pieces.
  const Mesh die = box_mesh(Vec3{0.01});
  Mesh dice;
  for (int i = 0; i < 9 * 9 * 7; ++i) {
    append(dice, as_saved(die, {0.016 * Vec3{glm::ivec3{i % 9, i / 9 % 9, i / 81}}}));
  }
  Scratch scratch;
  std::vector<std::string> warnings;
  LoadListener listener;
  listener.warning = [&](std::string_view message) { warnings.emplace_back(message); };
  finish_model({{die, {}}}, "die", scratch / "cache", listener);
  EXPECT_TRUE(warnings.empty());
  for (int load = 0; load < 2; ++load) {
    const auto model = finish_model({{dice, {}}}, "dice", scratch / "cache", listener);
    EXPECT_EQ(model->pieces.size(), most_convex_pieces);
    EXPECT_NEAR(deepest_fill(dice, model->pieces), 0.003, 1e-4);
  }
  ASSERT_EQ(warnings.size(), 2U);
  EXPECT_THAT(warnings[0], testing::AllOf(HasSubstr("dice"), HasSubstr(" 3.0 mm")));
  EXPECT_EQ(warnings[1], warnings[0]);
}

TEST(ModelFile, AScanHasItsTextureAndTheListedVolume) {
  SKIP_WITHOUT_DATA();
  const SceneObject banana = scan("banana", Vec3{0.0});
  const Model& model = *std::get<std::shared_ptr<const Model>>(banana.shape);
  ASSERT_TRUE(model.parts.at(0).finish.color_image());
  EXPECT_EQ(model.parts.at(0).finish.color_image()->width, 1024);
  EXPECT_NEAR(model.mass.volume, 1.715e-4, 1e-7);
}

TEST(ModelFile, OneInMillimetresIsScaledForTheTableWithAWarning) {
  Scratch scratch;
  std::string warnings;
  LoadListener listener;
  listener.warning = [&](std::string_view message) { warnings += message; };
  const SceneObject object =
      handy_object(scratch.write("part.obj", box_obj({40, 80, 60})), listener);
  EXPECT_NEAR(unturned_bounds(object).high.y, 0.08, 1e-9);
  EXPECT_THAT(warnings, HasSubstr("scale of 0.001"));
}

}  // namespace
}  // namespace prehend
