#include "support/real_grasp.hpp"

#include <nlohmann/json.hpp>

#include "input/playback.hpp"
#include "support/files.hpp"

namespace prehend {

RealGrasp::RealGrasp(std::filesystem::path folder) : folder_{std::move(folder)} {
  const auto truth = nlohmann::json::parse(contents_of(folder_ / "truth.json"));
  side_ = truth.at("hand") == "left" ? Side::left : Side::right;
  const std::array<double, 3> centre = truth.at("centre");
  centre_ = {centre[0], centre[1], centre[2]};
  // A time, a position and a quaternion.
  const auto centre_at = [this](const std::array<double, 8>& row) {
    return Pose{{row[1], row[2], row[3]}, Quat{row[7], row[4], row[5], row[6]}} * centre_;
  };
  start_ = centre_at(truth.at("poses").front());
  goal_ = centre_at(truth.at("poses").back());
}

std::vector<InputFrame> RealGrasp::frames() const {
  std::vector<InputFrame> frames;
  Playback playback{recording()};
  while (const std::optional<InputFrame> frame = playback.next()) {
    frames.push_back(*frame);
  }
  return frames;
}

bool RealGrasp::is_held(const Pose& pose) const {
  const Vec3 centre = pose * centre_;
  return centre.y - start_.y >= (goal_.y - start_.y) / 2.0 && glm::distance(centre, goal_) < 0.05;
}

bool RealGrasp::is_back(const Pose& pose) const {
  const Vec3 centre = pose * centre_;
  return centre.y - start_.y < 0.01 && glm::distance(centre, start_) < 0.05;
}

std::vector<RealGrasp> real_grasps() {
  std::vector<std::filesystem::path> folders;
  for (const auto& entry : std::filesystem::directory_iterator{data_path("grasps/dexycb")}) {
    folders.push_back(entry.path());
  }
  std::sort(folders.begin(), folders.end());
  return {folders.begin(), folders.end()};
}

}  // namespace prehend
