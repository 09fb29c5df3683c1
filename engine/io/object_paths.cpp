#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "io/recording.hpp"
#include "prehend/refine.hpp"
#include "scene/checks.hpp"

namespace prehend {
namespace {

class PathReader {
 public:
  explicit PathReader(const std::filesystem::path& file) : lines_{file} {}

  std::vector<ObjectPath> read() {
    for (std::string line; lines_.next(line);) {
      if (line.find_first_not_of(" \t\x1A") == std::string::npos) {
        continue;
      }
      const auto json = nlohmann::json::parse(with_nulls(line), nullptr, false);
      if (!json.is_object()) {
        throw lines_.error(
            R"(each line must be one JSON object, such as {"t":0,"objects":{"mug":[0,0,0,0,0,0,1]}})");
      }
      if (json.contains("format")) {
        check_header(json);
      } else {
        add_moment(json);
      }
    }
    if (paths_.empty()) {
      throw lines_.error("the trace has no pose of any object");
    }
    return std::move(paths_);
  }

 private:
  void check_header(const nlohmann::json& header) const {
    if (header["format"] != "prehend-trace") {
      throw lines_.error(fmt::format("this is a file of {}, but a trace of the objects is needed",
                                     header["format"].dump()));
    }
    if (const auto version = header.value("version", nlohmann::json{}); version != 1) {
      throw lines_.error(fmt::format(
          "version {} is not known to this release, which reads version 1", version.dump()));
    }
  }

  void add_moment(const nlohmann::json& moment) {
    if (!moment.contains("t") || !moment["t"].is_number()) {
      throw lines_.error("the line needs 't', a number of seconds");
    }
    if (!moment.contains("objects") || !moment["objects"].is_object()) {
      throw lines_.error("the line needs 'objects', which gives each one's pose by its name");
    }
    const auto time = moment["t"].get<double>();
    if (time < last_time_) {
      throw lines_.error(fmt::format("time runs backwards, from {} to {}; sort the lines by 't'",
                                     last_time_, time));
    }
    last_time_ = time;
    for (const auto& [name, numbers] : moment["objects"].items()) {
      if (const std::optional<Pose> pose = pose_of(name, numbers)) {
        const auto [place, is_new] = places_.try_emplace(name, paths_.size());
        if (is_new) {
          paths_.push_back({name, {}});
        }
        paths_[place->second].poses.push_back({time, *pose});
      }
    }
  }

  /// None for one that was not seen.
  [[nodiscard]] std::optional<Pose> pose_of(const std::string& name,
                                            const nlohmann::json& numbers) const {
    const auto count = [&](bool (nlohmann::json::*is_kind)() const noexcept) {
      return std::count_if(numbers.begin(), numbers.end(), std::mem_fn(is_kind));
    };
    if (numbers.is_null() || (numbers.is_array() && count(&nlohmann::json::is_null) > 0)) {
      return std::nullopt;
    }
    if (!numbers.is_array() || numbers.size() != 7 || count(&nlohmann::json::is_number) != 7) {
      throw lines_.error(
          fmt::format("the pose of '{}' must be 7 numbers: x, y, z, qx, qy, qz, qw", name));
    }
    const auto [x, y, z, qx, qy, qz, qw] = numbers.get<std::array<double, 7>>();
    const Pose pose{{x, y, z}, {qw, qx, qy, qz}};
    if (const CheckResult fault = check(pose, name, name)) {
      throw lines_.error(fault->cause);
    }
    return pose;
  }

  LineReader lines_;
  std::vector<ObjectPath> paths_;
  std::map<std::string, std::size_t> places_;
  double last_time_ = -infinity;
};

}  // namespace

std::vector<ObjectPath> load_object_paths(const std::filesystem::path& trace) {
  return PathReader{trace}.read();
}

std::vector<InputFrame> load_recording(const std::filesystem::path& file) {
  RecordingReader reader{file};
  return read_hands(reader);
}

}  // namespace prehend
