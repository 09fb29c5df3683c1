#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace prehend {

/// The cause and the cure.
std::string explain_port_failure(const std::filesystem::path& port, const std::error_code& failure);

/// A line for each port in the folder of devices that a glove is likely to be on, with any reason
/// why it cannot be used. No port is opened, because that restarts an Arduino.
std::vector<std::string> survey_ports(const std::filesystem::path& devices);

}  // namespace prehend
