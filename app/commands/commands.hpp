#pragma once

#include "hand/finger_ik.hpp"
#include "prehend/planner.hpp"
#include "rig/animation.hpp"
#include "rig/skinning.hpp"
#include "session/run_options.hpp"

// Each command throws `InputError` for exit status 2, and `Unavailable` for 1.

namespace prehend {

struct DecomposeOptions {
  std::filesystem::path model;
  std::filesystem::path output;
};

/// For the commands that turn one model into one file.
struct ModelOptions {
  std::filesystem::path file;
  std::filesystem::path output;
  std::string animation;
  std::optional<double> time;
  SkinningMethod method = SkinningMethod::cga;
  Interpolation interpolation = Interpolation::standard;
};

struct SkinOptions {
  ModelOptions model;
  bool uses_gpu = false;
};

struct CutOptions {
  ModelOptions model;
  /// A point and a normal.
  Segment plane;
};

struct TearOptions {
  ModelOptions model;
  std::vector<Segment> blades;
  /// Of a slot.
  std::optional<double> width;
  /// Of a slit, in its place.
  std::optional<double> gape;
};

struct DrillOptions {
  ModelOptions model;
  Segment bit;
  double radius = 0.0;
};

/// For `kinematics fk`, `ik`, `workspace` and `reach`.
struct KinematicsOptions {
  Digit finger = index_finger;
  std::optional<double> hand_length;
  std::optional<double> hand_breadth;
  bool is_local = false;
  bool has_thesis_limits = false;
  /// Each JOINT=LEAST,MOST.
  std::vector<std::string> limits;
  /// Degrees: the pose, or where a search starts.
  std::vector<double> angles;
  std::optional<Vec3> load;
  Vec3 target{0.0};
  IkMethod method = IkMethod::optimize;
  std::filesystem::path output;
  bool splits_sets = false;
  RunOptions run;
  std::string object;
  Pose wrist;
};

struct PlanCommandOptions {
  RunOptions run;
  std::string object;
  std::string task = "move";
  std::optional<std::filesystem::path> record;
  std::optional<std::filesystem::path> rules;
  double budget = PlanOptions{}.budget;
  Side hand = PlanOptions{}.hand;
  std::optional<std::string> trial;
};

/// For `glove` and `calibrate`.
struct GloveOptions {
  std::string spec;
  /// Seconds without a reading after which the command gives up.
  double timeout = 10.0;
  std::optional<std::size_t> frames;
  bool is_uncalibrated = false;
  bool is_raw = false;
  double seconds_a_pose = 0.0;
};

void run_skin(const SkinOptions& options);
void run_cut(const CutOptions& options);
void run_tear(const TearOptions& options);
void run_drill(const DrillOptions& options);
void run_forward(const KinematicsOptions& options);
void run_inverse(const KinematicsOptions& options);
void run_workspace(const KinematicsOptions& options);
void run_reach(const KinematicsOptions& options);
void run_plan(const PlanCommandOptions& options);
void run_glove(const GloveOptions& options);
void run_calibrate(const GloveOptions& options);
void run_window(const WindowOptions& options);
void run_headset(const WindowOptions& options);
void run_doctor();
void run_decompose(const DecomposeOptions& options);

}  // namespace prehend
