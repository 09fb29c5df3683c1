#include "io/recording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "generic/overloaded.hpp"
#include "prehend/recording.hpp"
#include "scene/checks.hpp"

namespace prehend {
namespace {

using Json = nlohmann::json;

constexpr int hands_version = 1;
constexpr int changes_version = 2;
/// In the header, where other programs may have keys of their own.
constexpr const char* start_key = "prehend_start";

constexpr std::array<std::pair<const char*, std::optional<Pose> InputFrame::*>, 2> named_poses{
    {{"head", &InputFrame::head}, {"carried", &InputFrame::carried}}};

/// Up to and with the version, which is one digit.
std::string header_start(int version) {
  return fmt::format(R"({{"format":"hand-joints","version":{})", version);
}

std::string start_text(RunStart start, const std::filesystem::path& folder) {
  for (FileReference* each : start.scene.all_files()) {
    *each = reference_to(each->path);
  }
  return json_text(start, folder);
}

std::string header_with(int version, const std::string& start) {
  return fmt::format("{},\"{}\":{}}}\n", header_start(version), start_key, start);
}

/// Puts the line in any error of `read`.
template <typename Read>
auto at_line(const LineReader& lines, const Read& read) {
  try {
    return read();
  } catch (const InputError& failure) {
    throw lines.error(failure.what());
  }
}

/// Whether any of those items of a list is null.
bool lacks(const Json& list, std::size_t first, std::size_t end) {
  return list.is_array() && list.size() >= end &&
         std::any_of(list.begin() + static_cast<std::ptrdiff_t>(first),
                     list.begin() + static_cast<std::ptrdiff_t>(end),
                     [](const Json& item) { return item.is_null(); });
}

/// Reads the values of one line, and names that line in its errors.
class LineParser {
 public:
  explicit LineParser(const LineReader& lines) : lines_{lines} {}

  [[nodiscard]] Json parse(const std::string& line) const {
    try {
      Json json = Json::parse(line);
      if (!json.is_object()) {
        throw lines_.error(R"(each line must be one JSON object, such as {"t":0})");
      }
      return json;
    } catch (const Json::exception& failure) {
      const std::string_view message = failure.what();
      const std::size_t column = message.find("column");
      throw lines_.error(fmt::format(
          "this is not JSON ({}); {}",
          message.substr(column != std::string_view::npos ? column : message.find(']') + 2, 160),
          "write one whole frame on each line, with a point in each decimal"));
    }
  }

  [[nodiscard]] InputFrame frame(const Json& json) const {
    allow_only(json, {"t", "left", "right", "head", "carried", "changes"});
    if (!json.contains("t") || !json["t"].is_number()) {
      throw lines_.error("the frame needs 't', a number of seconds");
    }
    InputFrame frame;
    frame.time = json["t"].get<double>();
    for (const Side side : both_sides) {
      if (const auto found = json.find(name_of(side)); found != json.end() && !is_lost(*found)) {
        frame.hands[side] = hand(*found, name_of(side));
        require(check(*frame.hands[side]));
      }
    }
    for (const auto& [key, member] : named_poses) {
      if (const auto found = json.find(key);
          found != json.end() && !found->is_null() && !lacks(*found, 0, 7)) {
        frame.*member = pose(*found, key);
        require(check(*(frame.*member), key, key));
      }
    }
    return frame;
  }

 private:
  static bool is_lost(const Json& hand) {
    return hand.is_null() || (hand.contains("wrist") && lacks(hand["wrist"], 0, 7));
  }

  void require(const CheckResult& result) const {
    if (result) {
      throw lines_.error(result->cause);
    }
  }

  void allow_only(const Json& object, std::initializer_list<std::string_view> keys) const {
    for (const auto& item : object.items()) {
      if (std::find(keys.begin(), keys.end(), item.key()) == keys.end()) {
        throw lines_.error(fmt::format("unknown key '{}'{}", item.key(),
                                       suggestion(item.key(), {keys.begin(), keys.size()})));
      }
    }
  }

  template <std::size_t count>
  [[nodiscard]] std::array<double, count> numbers(const Json& json, std::string_view key) const {
    if (!json.is_array() || json.size() != count) {
      throw lines_.error(fmt::format("'{}' must be a list of {} numbers, but has {}", key, count,
                                     json.is_array() ? json.size() : 1));
    }
    std::array<double, count> values{};
    for (std::size_t i = 0; i < count; ++i) {
      if (!json[i].is_number()) {
        throw lines_.error(fmt::format("item {} of '{}' is a {}, but must be a number", i + 1, key,
                                       json[i].type_name()));
      }
      values[i] = json[i].get<double>();
    }
    return values;
  }

  [[nodiscard]] Pose pose(const Json& json, std::string_view key) const {
    const auto [x, y, z, qx, qy, qz, qw] = numbers<7>(json, key);
    return {{x, y, z}, {qw, qx, qy, qz}};
  }

  [[nodiscard]] JointInput joints(const Json& json) const {
    if (!json.is_array() || json.size() != hand_joint_count) {
      throw lines_.error(
          fmt::format("'joints' must list OpenXR's 26 joints, but has {}; write null "
                      "for one that is not tracked, such as WebXR's palm",
                      json.is_array() ? json.size() : 1));
    }
    JointInput hand;
    for (std::size_t i = 0; i < hand_joint_count; ++i) {
      if (lacks(json[i], 0, 3)) {
        continue;
      }
      if (json[i].size() == 3 || lacks(json[i], 3, 7)) {
        const auto [x, y, z] = numbers<3>(
            json[i].is_array() ? Json::array({json[i][0], json[i][1], json[i][2]}) : json[i],
            "joints");
        hand.joints[i] = TrackedJoint{{x, y, z}};
      } else if (json[i].size() == 7) {
        const Pose given = pose(json[i], "joints");
        hand.joints[i] = TrackedJoint{given.position, given.rotation};
      } else if (!json[i].is_null()) {
        throw lines_.error(fmt::format("joint {} must be 3 numbers, 7 numbers or null", i));
      }
    }
    return hand;
  }

  [[nodiscard]] HandInput hand(const Json& json, std::string_view side) const {
    if (json.is_object()) {
      allow_only(json, {"wrist", "curl", "angles", "joints"});
      if (json.size() == 1 && json.contains("joints")) {
        return HandInput::from_joints(joints(json["joints"]));
      }
      if (json.size() == 2 && json.contains("wrist")) {
        const Pose wrist = pose(json["wrist"], "wrist");
        return json.contains("curl")
                   ? HandInput::from_curl(wrist, numbers<5>(json["curl"], "curl"))
                   : HandInput::from_angles(wrist, numbers<25>(json["angles"], "angles"));
      }
    }
    throw lines_.error(fmt::format(
        "'{}' must hold 'joints' alone, or 'wrist' and either 'curl' or 'angles'", side));
  }

  const LineReader& lines_;
};

/// JSON readers take "-0" for the integer zero, and lose its sign.
std::string number_text(double value) {
  return value == 0.0 && std::signbit(value) ? "-0.0" : fmt::format("{}", value);
}

std::string list_text(std::span<const double> values) {
  std::string text;
  for (const double value : values) {
    text += (text.empty() ? "[" : ",") + number_text(value);
  }
  return text + "]";
}

std::string pose_text(const Pose& pose) {
  const auto& [p, q] = pose;
  return list_text(std::array{p.x, p.y, p.z, q.x, q.y, q.z, q.w});
}

std::string joints_text(const JointInput& hand) {
  std::vector<std::string> joints;
  for (const std::optional<TrackedJoint>& joint : hand.joints) {
    if (joint && joint->rotation) {
      joints.push_back(pose_text({joint->position, *joint->rotation}));
    } else if (joint) {
      joints.push_back(
          list_text(std::array{joint->position.x, joint->position.y, joint->position.z}));
    } else {
      joints.emplace_back("null");
    }
  }
  return fmt::format(R"({{"joints":[{}]}})", fmt::join(joints, ","));
}

std::string hand_text(const HandInput& input) {
  return std::visit(Overloaded{[](const JointInput& hand) { return joints_text(hand); },
                               [](const CurlInput& hand) {
                                 return fmt::format(R"({{"wrist":{},"curl":{}}})",
                                                    pose_text(hand.wrist), list_text(hand.curls));
                               },
                               [](const AngleInput& hand) {
                                 return fmt::format(R"({{"wrist":{},"angles":{}}})",
                                                    pose_text(hand.wrist), list_text(hand.angles));
                               }},
                    input.form);
}

}  // namespace

std::string with_nulls(std::string line) {
  if (line.find("NaN") == std::string::npos && line.find("Infinity") == std::string::npos) {
    return line;
  }
  bool is_quoted = false;
  for (std::size_t at = 0; at < line.size(); at += is_quoted && line[at] == '\\' ? 2 : 1) {
    is_quoted = is_quoted != (line[at] == '"');
    for (const std::string_view word : {"-Infinity", "Infinity", "-NaN", "NaN"}) {
      if (!is_quoted && std::string_view{line}.substr(at).starts_with(word)) {
        line.replace(at, word.size(), "null");
      }
    }
  }
  return line;
}

RecordingReader::RecordingReader(const std::filesystem::path& file)
    : lines_{file}, folder_{folder_of(file)} {
  const Json header = next_line() ? Json::parse(line_, nullptr, false) : Json{};
  if (!header.is_object() || !header.contains("format") || header["format"] != "hand-joints") {
    const std::string wanted = recording_header();
    throw lines_.error("a recording must begin with the line " +
                       wanted.substr(0, wanted.size() - 1));
  }
  if (const Json version = header.value("version", Json{});
      version != hands_version && version != changes_version) {
    throw lines_.error(
        fmt::format("version {} is not known to this release, which reads versions {} and {}",
                    version.dump(), hands_version, changes_version));
  }
  has_start_ = header.contains(start_key);
  if (has_start_) {
    start_ = at_line(lines_, [&] { return start_from(header[start_key], folder_); });
  }
}

bool RecordingReader::next_line() {
  while (lines_.next(line_)) {
    if (line_.find_first_not_of(" \t\x1A") != std::string::npos) {
      line_ = with_nulls(std::move(line_));
      return true;
    }
  }
  return false;
}

std::optional<InputFrame> RecordingReader::next() {
  changes_.clear();
  if (!next_line()) {
    if (!first_time_) {
      throw lines_.error("the recording has no frames after its header");
    }
    return std::nullopt;
  }
  if (first_time_ && !lines_.line_was_ended() && !Json::accept(line_)) {
    warning_ = lines_.error("the file is cut off in this line, which is left out").what();
    return std::nullopt;
  }
  const LineParser parser{lines_};
  const Json json = parser.parse(line_);
  InputFrame frame = parser.frame(json);
  if (const auto found = json.find("changes"); found != json.end() && !found->is_null()) {
    if (!found->is_array()) {
      throw lines_.error(R"('changes' must be a list, such as [{"do":"reset"}])");
    }
    for (const Json& each : *found) {
      changes_.push_back(at_line(lines_, [&] { return change_from(each, folder_); }));
    }
  }
  if (first_time_ && frame.time < last_time_) {
    throw lines_.error(fmt::format("time runs backwards, from {} to {}; sort the frames by 't'",
                                   last_time_, frame.time));
  }
  first_time_ = first_time_.value_or(frame.time);
  last_time_ = frame.time;
  if (frame.time - *first_time_ > longest_span || std::abs(frame.time) > 1e10) {
    throw lines_.error(fmt::format(
        "'t' is {}, but a recording spans at most 24 hours; give 't' in seconds", frame.time));
  }
  return frame;
}

std::vector<InputFrame> read_hands(RecordingReader& reader) {
  std::vector<InputFrame> frames;
  while (std::optional<InputFrame> frame = reader.next()) {
    if (!reader.changes().empty()) {
      throw reader.error(
          fmt::format("there is a '{}' here, but this takes a recording of hands alone; keep the "
                      "lines before this one",
                      name_of(reader.changes().front())));
    }
    frames.push_back(*frame);
  }
  return frames;
}

RecordingWriter::RecordingWriter(const std::filesystem::path& file, RunStart start)
    : output_{file}, folder_{folder_of(file)}, start_{start_text(std::move(start), folder_)} {}

void RecordingWriter::add(const Change& change) {
  changes_.push_back(json_text(change, folder_));
}

void RecordingWriter::add(const InputFrame& frame) {
  const int needed = changes_.empty() ? hands_version : changes_version;
  if (version_ == 0) {
    output_.write(header_with(needed, start_));
  } else if (version_ < needed) {
    output_.rewrite_start(header_start(needed));
  }
  version_ = std::max(version_, needed);
  std::string line = recording_line(frame);
  if (!changes_.empty()) {
    line.insert(line.rfind('}'), fmt::format(R"(,"changes":[{}])", fmt::join(changes_, ",")));
    changes_.clear();
  }
  output_.write(line);
  output_.commit();
}

std::string recording_header() {
  return header_start(hands_version) + "}\n";
}

std::string recording_header(const RunStart& start, const std::filesystem::path& file) {
  return header_with(hands_version, start_text(start, folder_of(file)));
}

std::string recording_line(const InputFrame& frame) {
  std::string line = fmt::format(R"({{"t":{})", frame.time);
  for (const Side side : both_sides) {
    if (frame.hands[side]) {
      line += fmt::format(R"(,"{}":{})", name_of(side), hand_text(*frame.hands[side]));
    }
  }
  for (const auto& [key, member] : named_poses) {
    if (frame.*member) {
      line += fmt::format(R"(,"{}":{})", key, pose_text(*(frame.*member)));
    }
  }
  return line + "}\n";
}

void save_recording(const std::filesystem::path& file, std::span<const InputFrame> frames) {
  if (frames.empty()) {
    throw InputError{"a recording needs at least one frame"};
  }
  OutputFile output{file};
  output.write(recording_header());
  const double start = frames.front().time;
  double earliest = -1e10;
  for (const InputFrame& frame : frames) {
    const std::string subject = fmt::format("frame {}", &frame - frames.data());
    require(check_range("time", frame.time, earliest,
                        std::min(1e10, start + RecordingReader::longest_span), "s"),
            subject);
    require(check(frame), subject);
    output.write(recording_line(frame));
    earliest = frame.time;
  }
  output.commit();
}

}  // namespace prehend
