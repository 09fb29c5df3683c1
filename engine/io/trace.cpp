#include "io/trace.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "files/text_file.hpp"
#include "gestures/gestures.hpp"
#include "prehend/error.hpp"

namespace prehend {
namespace {

/// To a tenth of a micrometre, without trailing zeros or a negative zero.
double rounded(double value) {
  if (!std::isfinite(value)) {
    throw Unavailable{"a pose is not finite, so the trace cannot be written"};
  }
  return std::round(value * 1e7) / 1e7 + 0.0;
}

std::string rounded_pose(const Pose& pose) {
  const auto& [p, q] = pose;
  return fmt::format("[{},{},{},{},{},{},{}]", rounded(p.x), rounded(p.y), rounded(p.z),
                     rounded(q.x), rounded(q.y), rounded(q.z), rounded(q.w));
}

std::string rounded_vector(const Vec3& v) {
  return fmt::format("[{},{},{}]", rounded(v.x), rounded(v.y), rounded(v.z));
}

std::string contacts_text(std::span<const HandContact> contacts, const Simulation& simulation) {
  std::vector<std::string> texts;
  for (const auto& [object, joint, point, normal, force] : contacts) {
    texts.push_back(fmt::format(R"({{"object":{},"bone":"{}","point":{},"normal":{},"force":{}}})",
                                quoted_text(simulation.object(object).name), joint_names[joint],
                                rounded_vector(point), rounded_vector(normal),
                                rounded_vector(force)));
  }
  return fmt::format(R"(,"contacts":[{}])", fmt::join(texts, ","));
}

/// Without its braces.
std::string hand_text(const HandState& hand, const Simulation& simulation) {
  std::vector<std::string> joints;
  std::transform(hand.joints.begin(), hand.joints.end(), std::back_inserter(joints), rounded_pose);
  std::vector<std::string> holding;
  holding.reserve(hand.holding.size());
  for (const std::size_t object : hand.holding) {
    holding.push_back(quoted_text(simulation.object(object).name));
  }
  return fmt::format(R"("joints":[{}],"gesture":"{}","holding":[{}]{})", fmt::join(joints, ","),
                     name_of(hand.gesture), fmt::join(holding, ","),
                     hand.pose.empty() ? "" : R"(,"pose":)" + quoted_text(hand.pose));
}

}  // namespace

std::string trace_header() {
  return "{\"format\":\"prehend-trace\",\"version\":1}\n";
}

std::string trace_line(double time, const Simulation& simulation, TraceDetail detail) {
  std::string line = fmt::format(R"({{"t":{})", rounded(time));
  for (const Side side : both_sides) {
    if (const std::optional<HandState> hand = simulation.hand(side)) {
      line += fmt::format(R"(,"{}":{{{}{}}})", name_of(side), hand_text(*hand, simulation),
                          detail == TraceDetail::contacts
                              ? contacts_text(simulation.contacts(side), simulation)
                              : "");
    }
  }
  const std::vector<AvatarJoint> avatar = simulation.avatar_joints();
  for (const AvatarJoint& joint : avatar) {
    line += fmt::format(R"({}"{}":{}{})", &joint == &avatar.front() ? R"(,"avatar":{)" : ",",
                        joint.name, rounded_pose(joint.pose), &joint == &avatar.back() ? "}" : "");
  }
  line += R"(,"objects":{)";
  const std::vector<ObjectId> objects = simulation.objects();
  for (const ObjectId object : objects) {
    line += fmt::format("{}{}:{}", object == objects.front() ? "" : ",",
                        quoted_text(simulation.object(object).name),
                        rounded_pose(simulation.object_pose(object)));
  }
  std::string joints;
  for (const ObjectId object : objects) {
    if (std::vector<double> position = simulation.joint_position(object); !position.empty()) {
      std::transform(position.begin(), position.end(), position.begin(), rounded);
      joints += fmt::format("{}{}:{}", joints.empty() ? R"(},"joints":{)" : ",",
                            quoted_text(simulation.object(object).name),
                            position.size() == 1 ? fmt::format("{}", position[0])
                                                 : fmt::format("[{}]", fmt::join(position, ",")));
    }
  }
  return line + joints + "}}\n";
}

}  // namespace prehend
