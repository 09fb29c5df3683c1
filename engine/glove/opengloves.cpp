#include <charconv>
#include <utility>

#include "glove/parser.hpp"

namespace prehend {
namespace {

constexpr std::size_t longest_line = 1024;
constexpr SensorRange esp32_range{0.0, 4095.0};

/// Takes the digits off the front of `text`.
std::optional<double> take_number(std::string_view& text) {
  unsigned value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc{} || value > 0x10000) {
    return std::nullopt;
  }
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return value;
}

/// Takes a capital letter, or capitals in brackets, off the front of `text`. Empty if it has none.
std::string_view take_key(std::string_view& text) {
  const bool is_long = text.front() == '(';
  const std::size_t end = is_long ? text.find(')') : 0;
  if (end == std::string_view::npos) {
    return {};
  }
  const std::string_view key = is_long ? text.substr(1, end - 1) : text.substr(0, 1);
  text.remove_prefix(end + 1);
  return std::all_of(key.begin(), key.end(), [](char c) { return c >= 'A' && c <= 'Z'; })
             ? key
             : std::string_view{};
}

std::optional<Sensor> sensor_named(std::string_view key) {
  for (const auto& [name, sensor] :
       {std::pair{"F", stick_x}, {"G", stick_y}, {"P", trigger_travel}}) {
    if (key == name) {
      return sensor;
    }
  }
  if (key.front() > 'E') {
    return std::nullopt;
  }
  const auto digit = static_cast<Digit>(key.front() - 'A');
  for (const auto& [suffix, measure] : {std::pair{"", Measure::curl},
                                        {"B", Measure::splay},
                                        {"AA", Measure::base},
                                        {"AB", Measure::knuckle},
                                        {"AC", digit == thumb ? Measure::last : Measure::middle}}) {
    if (key.substr(1) == suffix) {
      return sensor_of(digit, measure);
    }
  }
  return key.substr(1) == "AD" && digit != thumb ? std::optional{sensor_of(digit, Measure::last)}
                                                 : std::nullopt;
}

std::optional<GloveReading> parse_alpha(std::string_view line) {
  GloveReading reading{.range = esp32_range};
  while (!line.empty()) {
    const std::string_view key = take_key(line);
    if (key.empty()) {
      return std::nullopt;
    }
    const std::optional<double> value = take_number(line);
    if (const std::optional<Sensor> sensor = sensor_named(key)) {
      // A key that comes twice shows two lines that have run together.
      if (!value || std::exchange(reading.values[*sensor], value)) {
        return std::nullopt;
      }
    } else if (key.size() == 1 && key >= "H" && key <= "O") {
      reading.buttons.set(static_cast<std::size_t>(key.front() - 'H'));
    } else if (key == "ZH" && value) {
      reading.side = *value == 0.0 ? Side::left : Side::right;
    }
  }
  return reading;
}

std::optional<GloveReading> parse_legacy(std::string_view line) {
  GloveReading reading{.range = esp32_range};
  constexpr std::size_t first_button = 7;
  for (std::size_t field = 0; field < first_button + menu_button; ++field) {
    const std::optional<double> value = take_number(line);
    if (!value || (!line.empty() && line.front() != '&') || (field >= first_button && *value > 1)) {
      return std::nullopt;
    }
    line.remove_prefix(line.empty() ? 0 : 1);
    if (field < all_digits.size()) {
      reading.values[sensor_of(all_digits[field], Measure::curl)] = value;
    } else if (field < first_button) {
      reading.values[stick_x + field - all_digits.size()] = value;
    } else {
      reading.buttons[field - first_button] = *value == 1.0;
    }
  }
  return line.empty() ? std::optional{reading} : std::nullopt;
}

std::bitset<5> digits_in(const GloveReading& reading) {
  std::bitset<5> digits;
  for (std::size_t sensor = 0; sensor < palm_arch; ++sensor) {
    if (reading.values[sensor]) {
      digits.set(sensor / measure_count);
    }
  }
  return digits;
}

class OpenGlovesParser final : public GloveParser {
 public:
  void feed(Bytes bytes, std::vector<GloveReading>& readings) override {
    for (const std::uint8_t byte : bytes) {
      if (byte == '\n') {
        end_line(readings);
      } else if (byte != '\r' && line_.size() <= longest_line) {
        line_ += static_cast<char>(byte);
      }
    }
  }

  [[nodiscard]] std::string greeting() const override { return "\n"; }

  // The firmware waits for a line after each of its own, and frees any finger that is left out.
  [[nodiscard]] std::string answer(const FingerStops& stops) override {
    return std::exchange(owes_answer_, false) ? force_line(stops) : "";
  }

  [[nodiscard]] std::string farewell() const override { return force_line(free_fingers); }

 private:
  void end_line(std::vector<GloveReading>& readings) {
    const std::string line = std::exchange(line_, "");
    owes_answer_ = true;
    const bool is_legacy = line.find('&') != std::string::npos;
    std::optional<GloveReading> reading = is_legacy ? parse_legacy(line) : parse_alpha(line);
    if (!reading || line.size() > longest_line) {
      return;
    }
    side_ = reading->side ? reading->side : side_;
    reading->side = side_;
    // A line without some digits is the tail of one, unless the glove always leaves them out.
    const std::bitset<5> digits = digits_in(*reading);
    if (const bool repeats = std::exchange(last_digits_, digits) == digits;
        digits.all() || (digits.any() && repeats)) {
      is_legacy_ = is_legacy;
      readings.push_back(*reading);
    }
  }

  [[nodiscard]] std::string force_line(const FingerStops& stops) const {
    std::string line;
    for (const Digit digit : all_digits) {
      if (!is_legacy_ || digit != thumb) {
        line += is_legacy_ ? '&' : "ABCDE"[digit];
      }
      line += std::to_string(std::lround(1000.0 * (1.0 - std::clamp(stops[digit], 0.0, 1.0))));
    }
    return line + "\n";
  }

  std::string line_;
  std::bitset<5> last_digits_;
  std::optional<Side> side_;
  bool is_legacy_ = false;
  bool owes_answer_ = false;
};

}  // namespace

std::unique_ptr<GloveParser> make_opengloves_parser(std::optional<Side> /*side*/) {
  return std::make_unique<OpenGlovesParser>();
}

}  // namespace prehend
