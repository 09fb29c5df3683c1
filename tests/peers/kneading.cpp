#include <numeric>

#include "hand_mesh/hand_colliders.hpp"
#include "peers/comparisons.hpp"
#include "peers/mujoco_model.hpp"
#include "rig/posed_skin.hpp"
#include "support/soft_scenes.hpp"

// MuJoCo gets its fastest solver, ball-shaped nodes that do not meet each other, and hands that are
// simply put where the tracked ones are, so that it has no joints to solve for.

namespace prehend {
namespace {

constexpr int kneading_steps = 270;

struct KneadingRun {
  std::size_t nodes = 0;
  std::vector<double> seconds;
  double dent = 0.0;

  [[nodiscard]] double mean() const {
    return std::accumulate(seconds.begin(), seconds.end(), 0.0) / kneading_steps;
  }
};

KneadingRun knead_in_prehend(std::size_t elements) {
  Simulation simulation{kneading_scene(elements), {.threads = 1}};
  KneadingRun result{simulation.skin(0)->deformation.displacements.size()};
  for (int step = 1; step <= kneading_steps; ++step) {
    knead(simulation, step * Simulation::step_time);
    result.seconds.push_back(seconds_for([&] { simulation.step(); }));
    const std::shared_ptr<const PosedSkin> skin = simulation.skin(0);
    for (const Vec3& displacement : skin->deformation.displacements) {
      result.dent = std::max(result.dent, glm::length(displacement));
    }
  }
  return result;
}

std::vector<std::array<Sphere, 2>> kneading_capsules(double time) {
  std::vector<std::array<Sphere, 2>> capsules;
  for (const Side side : both_sides) {
    const Anatomy anatomy = make_anatomy(side, {});
    const Skeleton skeleton = forward_kinematics(anatomy, kneading_pose(side, time));
    for (const HandCollider& collider : make_hand_colliders(anatomy)) {
      const auto [start, end] = collider.balls_in(skeleton);
      capsules.push_back({start, end});
    }
  }
  return capsules;
}

std::string composite_model(int count, int substeps) {
  const SceneObject cube = kneading_scene(1).objects.front();
  const double spacing = std::get<Box>(cube.shape).size.x / count;
  const int nodes = 6 * (count - 1) * (count - 1) + 2;
  std::string hands;
  for (const auto& [start, end] : kneading_capsules(0.0)) {
    hands += fmt::format(
        "<body mocap='true'><geom type='capsule' size='{} {}' contype='0' conaffinity='1'/></body>",
        (start.radius + end.radius) / 2.0, glm::distance(start.centre, end.centre) / 2.0 + 1e-5);
  }
  const double step = Simulation::step_time / substeps;
  return fmt::format(
      "<mujoco><size nconmax='1500' njmax='{0}' nstack='30000000'/><option timestep='{1}' "
      "gravity='0 -9.81 0' solver='CG' jacobian='sparse' iterations='12' tolerance='1e-6'/>"
      "<default><geom solref='{2} 1'/></default><worldbody><geom type='plane' size='2 2 1' "
      "zaxis='0 1 0' contype='0' conaffinity='1'/>{3}<body pos='{4}'><freejoint/><composite "
      "type='box' count='{5} {5} {5}' spacing='{6}'><geom type='sphere' size='{7}' mass='{8}' "
      "contype='1' conaffinity='0'/></composite></body></worldbody></mujoco>",
      3 * nodes + 6000, step, 2.0 * step, hands, text_of(cube.pose.position), count, spacing,
      spacing / 2.0, cube.mass.value() / nodes);
}

KneadingRun knead_in_mujoco(int count, int substeps) {
  const MujocoModel mujoco{composite_model(count, substeps)};
  mjData& data = *mujoco.data;
  KneadingRun result{static_cast<std::size_t>(mujoco.model->nv - 6)};
  result.seconds.resize(kneading_steps);
  for (int substep = 0; substep < kneading_steps * substeps; ++substep) {
    std::ptrdiff_t number = 0;
    for (const auto& [start, end] : kneading_capsules((substep + 1) * mujoco.model->opt.timestep)) {
      const Vec3 p = (start.centre + end.centre) / 2.0;
      const Quat q = aim(end.centre - start.centre, unit_y);
      std::copy_n(std::array{p.x, p.y, p.z}.begin(), 3, data.mocap_pos + 3 * number);
      std::copy_n(std::array{q.w, q.x, q.y, q.z}.begin(), 4, data.mocap_quat + 4 * number++);
    }
    result.seconds[substep / substeps] += seconds_for([&] { mj_step(mujoco.model.get(), &data); });
    for (int joint = 7; joint < mujoco.model->nq; ++joint) {
      result.dent = std::max(result.dent, std::abs(data.qpos[joint]));
    }
  }
  return result;
}

}  // namespace

void compare_kneading() {
  const KneadingRun own = knead_in_prehend(1000);
  const auto print = [&](const std::string& name, KneadingRun run) {
    std::sort(run.seconds.begin(), run.seconds.end());
    fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.2f} | {:.1f} | {:.0f} |\n", name, run.nodes,
               1e3 * run.mean(), 1e3 * run.seconds[kneading_steps * 99 / 100],
               Simulation::step_time / run.mean(), run.mean() / own.mean(), run.dent / millimetre);
  };
  fmt::print(
      "| Engine | Nodes | Mean step (ms) | 99th percentile | Times real time | Ratio | Dent (mm) "
      "|\n");
  print("Prehend, 1,000 elements", own);
  print("Prehend, 216", knead_in_prehend(216));
  print("Prehend, 10,648", knead_in_prehend(10'648));
  // Its box has nodes on its surface alone: first as many as ours has in all, and then as on ours.
  for (const int count : {16, 11}) {
    for (const int substeps : {1, 3}) {
      print(fmt::format("MuJoCo, {} substeps", substeps), knead_in_mujoco(count, substeps));
    }
  }
}

}  // namespace prehend
