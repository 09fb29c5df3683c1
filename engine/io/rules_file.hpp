#pragma once

#include <filesystem>
#include <string>

namespace prehend {

/// The text of a decision table, once it is known to be sound. Throws `InputError`.
std::string load_rules(const std::filesystem::path& file);

}  // namespace prehend
