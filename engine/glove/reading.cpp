#include "glove/reading.hpp"

namespace prehend {

const std::array<std::string, sensor_count>& sensor_names() {
  static const auto names = [] {
    std::array<std::string, sensor_count> all;
    std::size_t next = 0;
    for (const std::string_view digit : digit_names) {
      for (const char* measure : {"curl", "base", "knuckle", "middle", "last", "splay", "gap"}) {
        all[next++] = std::string{digit} + "_" + measure;
      }
    }
    for (const char* name :
         {"palm_arch", "wrist_pitch", "wrist_yaw", "wrist_roll", "stick_x", "stick_y", "trigger"}) {
      all[next++] = name;
    }
    return all;
  }();
  return names;
}

}  // namespace prehend
