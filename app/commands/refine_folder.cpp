#include <fmt/format.h>

#include <atomic>
#include <future>
#include <iostream>

#include "commands/progress_bar.hpp"
#include "commands/refine_job.hpp"
#include "files/text_file.hpp"
#include "io/refine_journal.hpp"
#include "session/console.hpp"
#include "solver/workers.hpp"

namespace prehend {
namespace {

namespace fs = std::filesystem;

bool lies_within(const fs::path& path, const fs::path& folder) {
  const fs::path relative = fs::weakly_canonical(fs::absolute(path))
                                .lexically_relative(fs::weakly_canonical(fs::absolute(folder)));
  return !relative.empty() && *relative.begin() != "..";
}

/// One that cannot be read is taken too, so that its fault is told.
bool may_be_recording(const fs::path& file) {
  try {
    LineReader lines{file};
    std::string line;
    while (lines.next(line) && line.find_first_not_of(" \t") == std::string::npos) {
    }
    return line.find("prehend-") == std::string::npos &&
           line.find("\"objects\"") == std::string::npos;
  } catch (const InputError&) {
    return true;
  }
}

std::vector<fs::path> recordings_in(const fs::path& folder, const fs::path& output) {
  std::vector<fs::path> names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator{
           folder, fs::directory_options::skip_permission_denied |
                       fs::directory_options::follow_directory_symlink}) {
    if (entry.is_regular_file() && lower_case(entry.path().extension().string()) == ".jsonl" &&
        !lies_within(entry.path(), output) && may_be_recording(entry.path())) {
      names.push_back(entry.path().lexically_relative(folder));
    }
  }
  if (names.empty()) {
    throw file_error(folder, 0, "there are no recordings (.jsonl) in this folder");
  }
  std::sort(names.begin(), names.end());
  return names;
}

/// How a recording's scene or trace is named, unless a flag says.
struct Companion {
  std::string_view flag;
  std::string_view extension;
  /// After the recording's name, and in place of it.
  std::string_view suffix;
  std::string_view usual;

  [[nodiscard]] fs::path of(const fs::path& folder, const fs::path& name,
                            const std::optional<fs::path>& given) const {
    const fs::path beside = (folder / name).parent_path();
    if (given && fs::is_directory(*given)) {
      return (*given / name).replace_extension(extension);
    }
    const fs::path first = beside / (given ? *given : name.stem() += suffix);
    const fs::path second = given ? *given : beside / usual;
    if (!fs::exists(first) && !fs::exists(second)) {
      throw InputError{fmt::format("there is neither '{}' nor '{}'; say where it is with {}",
                                   first.string(), second.string(), flag)};
    }
    return fs::exists(first) ? first : second;
  }
};

constexpr Companion scene_companion{"--scene", ".toml", ".toml", "scene.toml"};
constexpr Companion trace_companion{"--follow", ".jsonl", ".trace.jsonl", "trace.jsonl"};

/// Each core refines one recording at a time, and their lines are printed in order.
class FolderRun {
 public:
  explicit FolderRun(const RefineCommandOptions& options)
      : options_{options},
        names_{recordings_in(options.recording, options.output)},
        journal_{options.output / "journal.jsonl"},
        results_(names_.size()) {}

  void run() {
    const unsigned threads = options_.run.threads > 0 ? options_.run.threads : core_count();
    const auto at_once = static_cast<unsigned>(std::min<std::size_t>(threads, names_.size()));
    threads_each_ = threads / at_once;
    bar_.show(0.0);
    std::vector<std::future<void>> workers;
    while (workers.size() < at_once) {
      workers.push_back(std::async(std::launch::async, [this] { work(); }));
    }
    workers.clear();
    bar_.hide();
    if (was_interrupted()) {
      throw Unavailable{"interrupted; the same command goes on from here"};
    }
    if (fault_) {
      std::rethrow_exception(fault_);
    }
    if (failures_ > 0) {
      throw Unavailable{
          fmt::format("{} of the {} recordings could not be refined; their lines say why",
                      failures_, names_.size())};
    }
  }

 private:
  void work() {
    try {
      for (std::size_t i = next_++; i < names_.size() && !is_abandoned_; i = next_++) {
        JournalEntry entry{names_[i].generic_string()};
        try {
          refine(names_[i], entry);
        } catch (const InputError& failure) {
          entry.fields = "\"error\": " + quoted_text(failure.what());
        }
        print_in_turn(i, std::move(entry));
      }
    } catch (...) {
      const std::scoped_lock lock{mutex_};
      if (!is_abandoned_.exchange(true)) {
        fault_ = std::current_exception();
      }
    }
  }

  void stop_if_told() const {
    stop_if_interrupted();
    if (is_abandoned_) {
      throw Unavailable{"abandoned"};
    }
  }

  /// One thread at a time, so that a model is cut into pieces once.
  RefineJob job_for(const fs::path& name) {
    const std::scoped_lock lock{loading_};
    const fs::path& folder = options_.recording;
    RefineCommandOptions clip = options_;
    clip.recording = folder / name;
    clip.output = options_.output / name;
    clip.run.threads = threads_each_;
    const bool names_scene = RecordingReader{clip.recording}.start().scene.names_scene();
    clip.follow = trace_companion.of(folder, name, options_.follow);
    if (clip.run.scene.size() == 1) {
      clip.run.scene = {scene_companion.of(folder, name, clip.run.scene[0])};
    } else if (clip.run.scene.empty() && !clip.run.demo && !names_scene) {
      clip.run.scene = {scene_companion.of(folder, name, std::nullopt)};
    }
    return RefineJob{clip};
  }

  void refine(const fs::path& name, JournalEntry& entry) {
    stop_if_told();
    const RefineJob job = job_for(name);
    const fs::path output = options_.output / name;
    entry.inputs = job.fingerprint();
    if (const std::optional<JournalEntry> done = journal_.find(entry.recording);
        done && done->inputs == entry.inputs && (!done->is_refined || fs::exists(output))) {
      entry = *done;
      return;
    }
    fs::create_directories(output.parent_path());
    try {
      entry.fields = job.run([this](double) { stop_if_told(); });
      entry.is_refined = true;
    } catch (const MotionLost& failure) {
      entry.fields = "\"error\": " + quoted_text(failure.what());
    }
    journal_.add(entry);
  }

  void print_in_turn(std::size_t place, JournalEntry entry) {
    const std::scoped_lock lock{mutex_};
    failures_ += entry.is_refined ? 0 : 1;
    results_[place] = std::move(entry);
    bar_.hide();
    for (; printed_ < results_.size() && results_[printed_]; ++printed_) {
      if (!(std::cout << "{\"recording\": " << quoted_text(results_[printed_]->recording) << ", "
                      << results_[printed_]->fields << "}\n"
                      << std::flush)) {
        throw Unavailable{"the results cannot be written to standard output"};
      }
    }
    bar_.show(static_cast<double>(++finished_) / static_cast<double>(names_.size()));
  }

  const RefineCommandOptions& options_;
  unsigned threads_each_ = 1;
  std::vector<fs::path> names_;
  RefineJournal journal_;
  std::atomic<std::size_t> next_{0};
  std::atomic<bool> is_abandoned_{false};
  std::mutex loading_;
  /// Guards all below.
  std::mutex mutex_;
  std::vector<std::optional<JournalEntry>> results_;
  std::size_t printed_ = 0;
  std::size_t finished_ = 0;
  std::size_t failures_ = 0;
  std::exception_ptr fault_;
  ProgressBar bar_{"refining"};
};

}  // namespace

void refine_folder(const RefineCommandOptions& options) {
  if (lies_within(options.recording, options.output)) {
    throw file_error(options.output, 0,
                     "the recordings are in this folder; give the output a folder of its own");
  }
  FolderRun{options}.run();
}

}  // namespace prehend
