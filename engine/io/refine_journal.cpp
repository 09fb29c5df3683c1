#include "io/refine_journal.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "files/output_file.hpp"
#include "files/text_file.hpp"

namespace prehend {
namespace {

constexpr std::string_view journal_header = R"({"format":"prehend-journal","version":1})";

std::string journal_line(const JournalEntry& entry) {
  return fmt::format("{{\"recording\":{},\"inputs\":{},\"refined\":{},\"printed\":{}}}\n",
                     quoted_text(entry.recording), quoted_text(entry.inputs), entry.is_refined,
                     quoted_text(entry.fields));
}

}  // namespace

RefineJournal::RefineJournal(std::filesystem::path file) : file_{std::move(file)} {
  if (std::error_code ignored; std::filesystem::exists(file_, ignored)) {
    read();
  }
  std::string text = fmt::format("{}\n", journal_header);
  for (const auto& [recording, entry] : entries_) {
    text += journal_line(entry);
  }
  save_text(file_, text);
  stream_.open(file_, std::ios::binary | std::ios::app);
}

void RefineJournal::read() {
  LineReader lines{file_};
  std::string line;
  if (lines.next(line) && line != journal_header) {
    throw lines.error("this is no journal that this release can read; give another output folder");
  }
  while (lines.next(line)) {
    try {
      const auto json = nlohmann::json::parse(line);
      const JournalEntry entry{json.at("recording"), json.at("inputs"), json.at("refined"),
                               json.at("printed")};
      entries_[entry.recording] = entry;
    } catch (const nlohmann::json::exception&) {
      // A kill may cut a line short. Its recording is refined again.
      continue;
    }
  }
}

std::optional<JournalEntry> RefineJournal::find(const std::string& recording) const {
  const auto found = entries_.find(recording);
  return found != entries_.end() ? std::optional{found->second} : std::nullopt;
}

void RefineJournal::add(const JournalEntry& entry) {
  const std::scoped_lock lock{mutex_};
  if (!(stream_ << journal_line(entry) << std::flush)) {
    throw Unavailable{fmt::format("{}: it cannot be written; is the disk full?", file_.string())};
  }
}

}  // namespace prehend
