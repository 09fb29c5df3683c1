#include <gtest/gtest.h>
#include <malloc.h>

#include <fstream>

#include "io/recording.hpp"
#include "io/table_scene.hpp"
#include "prehend/recording.hpp"
#include "support/files.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// The inside of a closed case with 10 mm walls.
constexpr Bounds cage{{-0.45, 0.75, -0.8}, {0.45, 1.25, -0.15}};

Scene caged_table() {
  Scene scene = demo_scene(0, {});
  for (int wall = 0; wall < 6; ++wall) {
    Vec3 size = cage.size() + 0.02;
    Vec3 centre = cage.centre();
    size[wall / 2] = 0.01;
    centre[wall / 2] = wall % 2 == 0 ? cage.low[wall / 2] - 0.005 : cage.high[wall / 2] + 0.005;
    scene.objects.push_back({"wall", Box{size}, Motion::fixed, {centre}});
  }
  return scene;
}

/// Both hands dart about the case and into its walls, turn, clench, and are now and then lost.
void record_play(const std::filesystem::path& file, double seconds) {
  struct Move {
    Pose wrist{cage.centre()};
    double curl = 0.0;
    double time = 0.0;
  };
  Random random{10};
  PerSide<std::array<Move, 2>> moves;
  std::ofstream stream{file};
  stream << recording_header();
  for (int step = 0; step <= 30.0 * seconds; ++step) {
    InputFrame frame{step / 30.0};
    for (const Side side : both_sides) {
      auto& [from, to] = moves[side];
      if (frame.time >= to.time) {
        const Vec3 place = cage.centre() + random.vector(0.55) * cage.size();
        from = std::exchange(
            to, {{{place.x, random.between(0.0, 1.0) < 0.7 ? random.between(0.72, 0.85) : place.y,
                   place.z},
                  random.rotation()},
                 random.between(0.0, 1.0),
                 to.time + random.between(0.25, 1.5)});
      }
      const double share = eased((frame.time - from.time) / (to.time - from.time));
      if (to.curl > 0.02) {
        frame.hands[side] =
            curled(interpolate(from.wrist, to.wrist, share), glm::mix(from.curl, to.curl, share));
      }
    }
    stream << recording_line(frame);
  }
}

/// Returns the count of grasp events. `each` is told the time after every step.
int play_in_cage(Simulation& simulation, const std::filesystem::path& file,
                 const std::function<void(double)>& each) {
  Playback playback{file};
  int grasps = 0;
  while (const std::optional<InputFrame> frame = playback.next()) {
    simulation.set_input(*frame);
    simulation.step();
    grasps += static_cast<int>(simulation.grasp_events().size());
    for (std::size_t i = 0; i < simulation.scene().objects.size(); ++i) {
      const Vec3 place = simulation.object_pose(i).position;
      const SceneObject& object = simulation.scene().objects[i];
      EXPECT_TRUE(object.motion == Motion::fixed || cage.overlaps({place, place}, 0.005))
          << object.name << " at " << frame->time;
    }
    for (const Side side : both_sides) {
      EXPECT_TRUE(is_finite(simulation.hand(side).value_or(HandState{}).joints.back().position))
          << frame->time;
    }
    if (testing::Test::HasFailure()) {
      break;
    }
    each(frame->time);
  }
  return grasps;
}

// PREHEND_PLAY_MINUTES=60 makes it the hour that docs/figures.md reports.
TEST(LongPlay, NothingBecomesNanLeavesItsCaseOrUsesMoreMemory) {
  const char* minutes = std::getenv("PREHEND_PLAY_MINUTES");
  const double seconds = 60.0 * (minutes != nullptr ? std::stod(minutes) : 3.0);
  Scratch scratch;
  record_play(scratch / "play", seconds);
  Scene scene = caged_table();
  std::erase_if(scene.objects, [](const SceneObject& each) { return each.elasticity.has_value(); });
  Simulation simulation{scene};
  std::size_t warm = 0;
  const int grasps = play_in_cage(simulation, scratch / "play", [&](double time) {
    warm = time < seconds / 3.0 ? mallinfo2().uordblks : warm;
  });
  EXPECT_GT(grasps, 0);
  EXPECT_LT(mallinfo2().uordblks, warm + 500'000);
  RecordProperty("growth_in_bytes", static_cast<int>(mallinfo2().uordblks - warm));
  RecordProperty("grasp_events", grasps);
}

// Their buffers grow with the most contacts so far, so it is the same play again that must need no
// more.
TEST(LongPlay, NorDoSoftThings) {
  Scratch scratch;
  record_play(scratch / "play", 25.0);
  Simulation simulation{caged_table(), {.threads = 1}};
  const SavedState start = simulation.save();
  play_in_cage(simulation, scratch / "play", [](double) {});
  const std::size_t warm = mallinfo2().uordblks;
  simulation.restore(start);
  play_in_cage(simulation, scratch / "play", [](double) {});
  EXPECT_LT(mallinfo2().uordblks, warm + 500'000);
  const ObjectId sponge = simulation.find_object("sponge");
  EXPECT_GT(glm::distance(simulation.object_pose(sponge).position,
                          simulation.object(sponge).pose.position),
            0.01);
}

}  // namespace
}  // namespace prehend
