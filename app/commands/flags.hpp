#pragma once

#include <CLI/App.hpp>
#include <filesystem>
#include <optional>
#include <span>

#include "cga/intersect.hpp"

// The kinds of flag that the commands share.

namespace prehend {

using Numbers = std::span<const double>;

/// What the command line asks for.
using Job = std::function<void()>;

/// Adds a command, and gives the options that it is run with once the line has been parsed.
template <typename Options>
std::pair<CLI::App*, Options&> add_command(CLI::App& program, Job& job, const std::string& name,
                                           const std::string& help, const std::string& example,
                                           void (*run)(const Options&)) {
  const auto options = std::make_shared<Options>();
  CLI::App* command = program.add_subcommand(name, help)->footer("Example: prehend " + example);
  command->callback([&job, options, run] { job = [options, run] { run(*options); }; });
  return {command, *options};
}

/// CLI11's own range lets "nan" through.
CLI::Validator finite_within(double least, double most);

CLI::Option* add_file(CLI::App& command, const std::string& name,
                      std::optional<std::filesystem::path>& file, const std::string& help);
CLI::Option* add_path(CLI::App& command, const std::string& name, std::filesystem::path& path,
                      const std::string& help);
CLI::Option* add_paths(CLI::App& command, const std::string& name,
                       std::vector<std::filesystem::path>& paths, const std::string& help);

/// As many numbers, between commas, as `shape` has; any count if it ends in "...". `take` gets them
/// each time that the flag is given.
CLI::Option* add_numbers(CLI::App& command, const std::string& name, const std::string& shape,
                         const std::string& help, const std::function<void(Numbers)>& take);

template <typename Vector>
CLI::Option* add_vector(CLI::App& command, const std::string& name, Vector& vector,
                        const std::string& help) {
  return add_numbers(command, name, "X,Y,Z", help, [&vector](Numbers numbers) {
    vector = Vec3{numbers[0], numbers[1], numbers[2]};
  });
}

Segment two_vectors(Numbers numbers);

/// One of `names`, in any letter case. `take` gets its place among them.
CLI::Option* add_word(CLI::App& command, const std::string& name,
                      std::span<const std::string_view> names, const std::string& help,
                      const std::function<void(std::size_t)>& take);

template <typename Value>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Value& value,
                        std::span<const std::string_view> names, const std::string& help) {
  return add_word(command, name, names, help,
                  [&value](std::size_t place) { value = Value(place); });
}

void add_frames(CLI::App& command, std::optional<std::size_t>& frames, const std::string& help);
void add_seconds(CLI::App& command, const std::string& name, double& seconds,
                 const std::string& help);

}  // namespace prehend
