#include "io/results_file.hpp"

#include <fmt/chrono.h>

#include <nlohmann/json.hpp>

#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "text/words.hpp"

namespace prehend {
namespace {

std::string text_so_far(const std::filesystem::path& file) {
  std::error_code ignored;
  return exists(file, ignored) ? read_text(file)
                               : "{\"format\":\"prehend-results\",\"version\":1}\n";
}

}  // namespace

std::string result_fields(const Trial& trial, const Scorekeeper& keeper) {
  return fmt::format(R"("trial": {}, "score": {}, "of": {}, "seconds": {:.2f})",
                     quoted_text(trial.name), keeper.score(), trial.objects.size(),
                     keeper.seconds());
}

void add_result(const std::filesystem::path& file, const Trial& trial, const Scorekeeper& keeper) {
  save_text(file, fmt::format("{}{{\"date\": \"{:%FT%TZ}\", {}}}\n", text_so_far(file),
                              fmt::gmtime(std::time(nullptr)), result_fields(trial, keeper)));
}

std::optional<TrialResult> best_result(const std::filesystem::path& file,
                                       const std::string& trial) {
  std::optional<TrialResult> best;
  std::istringstream lines{text_so_far(file)};
  for (std::string line; std::getline(lines, line);) {
    nlohmann::json json = nlohmann::json::parse(line, nullptr, false);
    if (json.is_object() && json["trial"] == trial && json["score"].is_number_unsigned() &&
        json["seconds"].is_number()) {
      const TrialResult result{json["score"], json["seconds"]};
      if (!best ||
          std::pair{result.score, -result.seconds} > std::pair{best->score, -best->seconds}) {
        best = result;
      }
    }
  }
  return best;
}

}  // namespace prehend
