#include <fmt/format.h>
#include <malloc.h>

#include <numeric>

#include "peers/comparisons.hpp"
#include "peers/pile_engine.hpp"
#include "support/heaps.hpp"
#include "support/scenes.hpp"

namespace prehend {
namespace {

/// Frames. Each engine takes over the settled heap, and is measured once the hand is in it.
constexpr int first_frame = 110;
constexpr int first_measured = 190;
constexpr int last_frame = first_measured + 400;
constexpr double allowed_overlap = 1.0 * millimetre;

struct PileFigures {
  /// Of each frame, rising: its seconds, and its deepest overlap.
  std::vector<double> times;
  std::vector<double> overlaps;
  /// The sum of how far the blocks went.
  double travel = 0.0;
  std::size_t bytes = 0;

  [[nodiscard]] double mean_time() const {
    return std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size());
  }
};

double percentile(const std::vector<double>& rising, std::size_t rank) {
  return rising[(rising.size() - 1) * rank / 100];
}

std::size_t heap_bytes() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

/// With `gives_up`, none as soon as more than one frame in a hundred has too deep an overlap.
template <typename Make>
std::optional<PileFigures> stir(const Scene& scene, const Make& make, bool gives_up) {
  Scene now = scene;
  const std::size_t bytes_before = heap_bytes();
  const std::unique_ptr<PileEngine> engine = make();
  PileFigures figures;
  int too_deep = 0;
  for (int frame = first_frame; engine && frame < last_frame; ++frame) {
    const HandPose from = stirring_hand(frame / 90.0);
    const HandPose to = stirring_hand((frame + 1) / 90.0);
    const double seconds = seconds_for([&] { engine->step(from, to); });
    if (frame < first_measured) {
      continue;
    }
    for (std::size_t i = 0; scene.objects[i].motion != Motion::fixed; ++i) {
      now.objects[i].pose = engine->pose_of(i);
    }
    figures.times.push_back(seconds);
    too_deep += figures.overlaps.emplace_back(deepest_box_overlap(now)) > allowed_overlap ? 1 : 0;
    if (gives_up && 100 * too_deep > last_frame - first_measured) {
      return std::nullopt;
    }
  }
  figures.bytes = heap_bytes() - bytes_before;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    figures.travel += glm::distance(scene.objects[i].pose.position, now.objects[i].pose.position);
  }
  std::sort(figures.times.begin(), figures.times.end());
  std::sort(figures.overlaps.begin(), figures.overlaps.end());
  return engine ? std::optional{figures} : std::nullopt;
}

void print_pile_row(std::size_t count, const std::string& engine,
                    const std::optional<PileFigures>& figures) {
  if (figures) {
    fmt::print("| {} | {} | {:.2f} / {:.2f} | {:.2f} / {:.2f} / {:.2f} | {:.1f} | {:.1f} |\n",
               count, engine, 1e3 * figures->mean_time(), 1e3 * percentile(figures->times, 99),
               1e3 * percentile(figures->overlaps, 50), 1e3 * percentile(figures->overlaps, 99),
               1e3 * figures->overlaps.back(), figures->travel,
               static_cast<double>(figures->bytes) / 1e6);
  } else {
    fmt::print("| {} | {} | Does not fit in its memory | | | |\n", count, engine);
  }
  std::fflush(stdout);
}

struct PilePeer {
  std::string name;
  decltype(&make_bullet_pile) make;
  std::vector<int> iterations;
  std::vector<double> hardnesses;
  /// The cheapest that keeps its overlaps small.
  std::optional<PileTuning> best;
};

void search_tunings(PilePeer& peer, const Scene& scene, const RigidHand& hand) {
  double least_time = infinity;
  for (const int iterations : peer.iterations) {
    for (const double hardness : peer.hardnesses) {
      for (const int substeps : {1, 2, 3, 4, 6, 8, 12, 16}) {
        if (peer.best && substeps >= peer.best->substeps && iterations > peer.best->iterations) {
          break;
        }
        const PileTuning tuning{substeps, iterations, hardness};
        fmt::print(stderr, "{}: {} substeps, {} iterations, hardness {}\n", peer.name, substeps,
                   iterations, hardness);
        if (const auto figures = stir(
                scene, [&] { return peer.make(scene, hand, tuning); }, true)) {
          peer.best = figures->mean_time() < least_time ? tuning : peer.best;
          least_time = std::min(least_time, figures->mean_time());
          break;
        }
      }
    }
  }
}

Scene settled_heap(std::size_t count) {
  Scene scene = heap_of_blocks(count);
  Simulation simulation{scene};
  run(simulation, 3.0);
  for (std::size_t i = 0; i < count; ++i) {
    scene.objects[i].pose = simulation.object_pose(i);
  }
  return scene;
}

}  // namespace

void compare_piles() {
  const RigidHand hand{stirring_hand(0.0)};
  std::array peers{PilePeer{"Bullet", make_bullet_pile, {5, 10, 20, 50}, {0.2, 0.5, 0.8}},
                   PilePeer{"MuJoCo", make_mujoco_pile, {10, 30}, {0.99}}};
  for (PilePeer& peer : peers) {
    search_tunings(peer, settled_heap(150), hand);
  }
  fmt::print(
      "| Blocks | Engine | ms a frame | Overlap, mm | Stirred, m | MB |\n"
      "|---|---|---|---|---|---|\n");
  for (const std::size_t count : {150, 1500}) {
    const Scene scene = settled_heap(count);
    for (const unsigned threads : {1, 2}) {
      print_pile_row(count, fmt::format("Prehend, {} thread{}", threads, threads > 1 ? "s" : ""),
                     stir(
                         scene, [&] { return make_prehend_pile(scene, threads); }, false));
    }
    for (const PilePeer& peer : peers) {
      // One that never keeps its overlaps small is shown at Prehend's step, and at its finest.
      const std::vector<PileTuning> tunings =
          peer.best ? std::vector{*peer.best}
                    : std::vector<PileTuning>{{3, peer.iterations.front(), peer.hardnesses.back()},
                                              {16, peer.iterations.back(), peer.hardnesses.back()}};
      for (const PileTuning& tuning : tunings) {
        print_pile_row(count,
                       fmt::format("{}, {} substeps of {} iterations, hardness {}", peer.name,
                                   tuning.substeps, tuning.iterations, tuning.hardness),
                       stir(
                           scene, [&] { return peer.make(scene, hand, tuning); }, false));
      }
    }
  }
}

}  // namespace prehend
