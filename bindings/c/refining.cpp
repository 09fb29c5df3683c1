#include "conversions.hpp"
#include "prehend/refine.hpp"

namespace prehend {
namespace {

constexpr std::size_t timed_pose_size = 8;

ObjectPath object_path_from(const prehend_object_path& plain) {
  if (plain.object == nullptr || (plain.poses == nullptr && plain.pose_count > 0)) {
    throw InputError{"a path's object or poses is NULL"};
  }
  ObjectPath path{plain.object, {}};
  for (std::size_t i = 0; i < plain.pose_count; ++i) {
    const double* values = plain.poses + timed_pose_size * i;
    path.poses.push_back({values[0], pose_at(values + 1)});
  }
  return path;
}

void apply_options(const prehend_refine_options& given, RefineOptions& options) {
  options.distance = given.distance != 0.0 ? given.distance : options.distance;
  options.angle = given.angle != 0.0 ? given.angle : options.angle;
  options.budget = given.budget != 0.0 ? given.budget : options.budget;
  options.progress = [given](double done) {
    if (given.progress != nullptr && given.progress(done, given.context) != 0) {
      throw Unavailable{"the search was abandoned"};
    }
  };
}

std::vector<prehend_frame> plain_frames(std::span<const InputFrame> frames) {
  std::vector<prehend_frame> plain(frames.size());
  std::transform(frames.begin(), frames.end(), plain.begin(), plain_frame);
  return plain;
}

}  // namespace
}  // namespace prehend

using namespace prehend;

prehend_status prehend_load_recording(const char* path, const prehend_frame** frames,
                                      size_t* count) {
  return guard({path, frames, count},
               [&] { lend_list(plain_frames(load_recording(path_from(path))), frames, count); });
}

prehend_status prehend_load_object_paths(const char* trace, const prehend_object_path** paths,
                                         size_t* count) {
  return guard({trace, paths, count}, [&] {
    struct Lent {
      std::vector<ObjectPath> paths;
      std::list<std::vector<double>> numbers;
      std::vector<prehend_object_path> plain;
    };
    Lent& lent = lend(Lent{load_object_paths(path_from(trace))});
    for (const ObjectPath& path : lent.paths) {
      std::vector<double>& numbers = lent.numbers.emplace_back(timed_pose_size * path.poses.size());
      for (std::size_t i = 0; i < path.poses.size(); ++i) {
        numbers[timed_pose_size * i] = path.poses[i].time;
        store(path.poses[i].pose, &numbers[timed_pose_size * i + 1]);
      }
      lent.plain.push_back({path.object.c_str(), numbers.data(), path.poses.size()});
    }
    *paths = lent.plain.data();
    *count = lent.plain.size();
  });
}

prehend_status prehend_refine_recording(prehend_simulation* simulation, const prehend_frame* frames,
                                        size_t frame_count, const prehend_object_path* paths,
                                        size_t path_count, const prehend_refine_options* options,
                                        prehend_refinement* refinement) {
  // The simulation is let go of before the search, so that the caller's progress may use it.
  Scene scene;
  RefineOptions refining;
  const prehend_status status =
      guard(simulation, {frames, paths, refinement}, [&](Simulation& self) {
        scene = self.scene();
        refining.settings = self.settings();
      });
  return status != PREHEND_OK ? status : guard({}, [&] {
    std::vector<InputFrame> recorded(frame_count);
    std::transform(frames, frames + frame_count, recorded.begin(), frame_from);
    std::vector<ObjectPath> followed(path_count);
    std::transform(paths, paths + path_count, followed.begin(), object_path_from);
    if (options != nullptr) {
      apply_options(*options, refining);
    }
    const Refinement found = refine_recording(scene, recorded, followed, refining);
    const std::vector<prehend_frame>& lent = lend(plain_frames(found.frames));
    *refinement = {lent.data(),
                   lent.size(),
                   found.object_error,
                   found.object_angle,
                   found.fingertip_change,
                   found.largest_fingertip_change,
                   found.was_cut_short ? 1 : 0};
  });
}
